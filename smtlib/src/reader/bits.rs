//! The literals, the sorts and the indexed operators of bit-vectors.

use entente_logic::{BitOp, Rational, SortError, SortId, TermId, Word};
use num_bigint::BigInt;

use super::Parser;
use super::application::Head;
use crate::error::{ErrorKind, Result};
use crate::lexer::Token;
use crate::limits::MAX_NUMERAL_DIGITS;

impl Parser<'_, '_> {
    /// The present token, such as `#b01` or `#xff`.
    pub(super) fn bit_string(&mut self) -> Result<TermId> {
        let (radix, digits) = match self.lexer.text() {
            [_, b'b', digits @ ..] => (2u32, digits),
            text => (16, &text[2..]),
        };
        let sort = self.sort_of_width(digits.len() as u128 * u128::from(radix.ilog2()))?;
        self.spend(digits.len() / 16)?;
        let word = word(digits, radix, sort).ok_or_else(|| {
            self.expected(if radix == 2 {
                "binary digits after `#b`"
            } else {
                "hexadecimal digits after `#x`"
            })
        })?;
        Ok(self.language.terms.word(&word))
    }

    /// The sort whose width is the next token.
    pub(super) fn width(&mut self) -> Result<SortId> {
        let width = self.index()?;
        self.sort_of_width(width as u128)
    }

    fn sort_of_width(&self, width: u128) -> Result<SortId> {
        u64::try_from(width).ok().and_then(SortId::try_bits).ok_or_else(|| {
            let kind = if width == 0 { ErrorKind::Sort } else { ErrorKind::Limit };
            self.error(kind, format!("this {}", SortError::Width(width)))
        })
    }

    fn index(&mut self) -> Result<i64> {
        self.expect(Token::Numeral, "a numeral")?;
        let index = str::from_utf8(self.lexer.text()).ok().and_then(|digits| digits.parse().ok());
        index.ok_or_else(|| self.error(ErrorKind::Limit, "the index does not fit in 63 bits"))
    }

    /// With its indices, if the present token is the name of one. `(_ bv5 8)` is such a head too.
    pub(super) fn indexed_bit_head(&mut self) -> Result<Option<Head>> {
        let op = match self.lexer.name() {
            [b'b', b'v', digits @ ..] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => {
                return self.decimal_bits(digits.to_vec()).map(|term| Some(Head::Local(term)));
            }
            // Z3 takes a width here, and ignores it.
            b"bv2int" => self.index().map(|_| Some(BitOp::ToUnsigned))?,
            b"int2bv" | b"nat2bv" => Some(BitOp::FromInt),
            name => {
                BitOp::ALL.iter().copied().find(|op| op.index_count() > 0 && op.name().as_bytes() == name)
            }
        };
        let Some(op) = op else { return Ok(None) };
        let mut indices = [TermId::TRUE; 2];
        for place in &mut indices[..op.index_count()] {
            let index = Rational::from(self.index()?);
            *place = self.language.terms.number(index, SortId::INT);
        }
        Ok(Some(Head::Indexed(op, indices)))
    }

    fn decimal_bits(&mut self, digits: Vec<u8>) -> Result<TermId> {
        if digits.len() > 4 * MAX_NUMERAL_DIGITS {
            let message =
                format!("the bit-vector has more than the limit of {} digits", 4 * MAX_NUMERAL_DIGITS);
            return Err(self.error(ErrorKind::Limit, message));
        }
        let sort = self.width()?;
        self.spend(digits.len() / 16)?;
        let word = word(&digits, 10, sort).ok_or_else(|| self.internal("a number holds more than digits"))?;
        Ok(self.language.terms.word(&word))
    }
}

/// The number modulo 2 to the width. None if there is anything but digits.
fn word(digits: &[u8], radix: u32, sort: SortId) -> Option<Word> {
    let digits =
        str::from_utf8(digits).ok().filter(|text| text.chars().all(|digit| digit.is_digit(radix)))?;
    Some(match u64::from_str_radix(digits, radix) {
        Ok(small) => Word::from_u64(small, sort.width()?),
        Err(_) => Word::wrapping(&BigInt::parse_bytes(digits.as_bytes(), radix)?.into(), sort.width()?),
    })
}
