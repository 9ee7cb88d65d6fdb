//! Bytes to tokens.
//!
//! The current token is a range of the buffer, so reading one allocates nothing. The stream is asked for
//! more only when the buffer runs out before a token is complete, and a parenthesis is complete at once:
//! a dialogue never waits for input beyond the end of a command.

use std::borrow::Cow;
use std::io::{self, Read};

use crate::encoding::{Transcoder, decode};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::history::{History, SourceLine};
use crate::limits::MAX_TOKEN_BYTES;

/// The buffer starts small, which a short script gains from, and doubles while reads fill it.
const INITIAL_BUFFER_BYTES: usize = 1 << 12;
const USUAL_BUFFER_BYTES: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Open,
    Close,
    Symbol,
    QuotedSymbol,
    Keyword,
    Numeral,
    Decimal,
    BitVector,
    String,
    /// The end of the input, outside any command.
    End,
}

impl Token {
    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Symbol | Self::QuotedSymbol)
    }
}

static SYMBOL_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(
            byte,
            b'"' | b'#' | b'\'' | b'(' | b')' | b',' | b':' | b';' | b'['..=b']' | b'`' | b'{'..=b'}'
        );
        byte += 1;
    }
    table
};

/// Whether `byte` may stand in a symbol without bars.
#[inline]
pub(crate) fn is_symbol_byte(byte: u8) -> bool {
    SYMBOL_BYTES[usize::from(byte)]
}

pub(crate) struct Lexer<'input> {
    /// None once it has ended or failed.
    input: Option<Transcoder<Box<dyn Read + 'input>>>,
    /// The current token is `start..cursor`, and `cursor..filled` is unread.
    buffer: Vec<u8>,
    start: usize,
    cursor: usize,
    filled: usize,
    /// The offset in the stream of the buffer's first byte.
    discarded: u64,
    line: u32,
    /// The offset of the line's first byte, moved on by each byte in it that begins no character.
    line_start: u64,
    /// The offset after the latest carriage return, where a line feed begins no new line.
    after_return: u64,
    position: Position,
    command_position: Position,
    depth: usize,
    /// The name of the current quoted symbol, in UTF-8.
    quoted_name: String,
    /// With the length in bytes at which it ends.
    transcript: Option<(String, usize)>,
    history: Option<History>,
}

impl<'input> Lexer<'input> {
    pub fn new(input: Box<dyn Read + 'input>) -> Self {
        let position = Position { line: 1, column: 1 };
        Self {
            input: Some(Transcoder::new(input)),
            buffer: vec![0; INITIAL_BUFFER_BYTES],
            start: 0,
            cursor: 0,
            filled: 0,
            discarded: 0,
            line: 1,
            line_start: 0,
            after_return: u64::MAX,
            position,
            command_position: position,
            depth: 0,
            quoted_name: String::new(),
            transcript: None,
            history: None,
        }
    }

    /// Keeps what is read for [`source_line`](Self::source_line). Nothing must have been read yet.
    pub fn keep_history(&mut self) {
        self.history = Some(History::new(self.position));
    }

    pub fn source_line(&self, position: Position) -> Option<SourceLine> {
        self.history.as_ref()?.line(position, &self.buffer[..self.filled])
    }

    /// Where the current token begins.
    #[inline]
    pub fn position(&self) -> Position {
        self.position
    }

    /// Where the latest outermost parenthesis opened.
    pub fn command_position(&self) -> Position {
        self.command_position
    }

    /// How many parentheses are open, the current token included.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The current token as written.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.buffer[self.start..self.cursor]
    }

    /// The name of the current token, a symbol, in UTF-8.
    #[inline]
    pub fn name(&self) -> &[u8] {
        match self.text() {
            [b'|', ..] => self.quoted_name.as_bytes(),
            text => text,
        }
    }

    /// The same as text.
    pub fn name_text(&self) -> Cow<'_, str> {
        match self.text() {
            [b'|', ..] => Cow::Borrowed(&self.quoted_name),
            // A simple symbol is ASCII, and has no line break for `decode` to look for.
            text => str::from_utf8(text).map_or_else(|_| decode(text), Cow::Borrowed),
        }
    }

    /// The contents of the current token, a string.
    pub fn string(&self) -> String {
        decode(&self.buffer[self.start + 1..self.cursor - 1]).replace("\"\"", "\"")
    }

    /// Records the tokens from the current one on, until they have `limit` bytes.
    pub fn start_transcript(&mut self, limit: usize) {
        self.transcript = Some((decode(self.text()).into_owned(), limit));
    }

    /// Stops recording, and returns the tokens up to the current one.
    pub fn take_transcript(&mut self) -> Option<String> {
        self.transcript.take().map(|transcript| transcript.0)
    }

    /// Moves to the next token. A failure consumes the faulty bytes, so that reading can go on.
    #[inline]
    pub fn advance(&mut self) -> Result<Token> {
        let token = self.scan_token()?;
        if self.transcript.as_ref().is_some_and(|(text, limit)| text.len() < *limit) {
            self.transcribe(token);
        }
        Ok(token)
    }

    #[cold]
    fn transcribe(&mut self, token: Token) {
        let Some((transcript, _)) = &mut self.transcript else { return };
        if token != Token::Close && !transcript.ends_with('(') {
            transcript.push(' ');
        }
        transcript.push_str(&decode(&self.buffer[self.start..self.cursor]));
    }

    fn scan_token(&mut self) -> Result<Token> {
        loop {
            self.start = self.cursor;
            if self.cursor == self.filled && !self.refill()? {
                return self.end_of_input();
            }
            let byte = self.buffer[self.cursor];
            self.cursor += 1;
            match byte {
                b' ' | b'\t' | b'\x0c' => {}
                b'\n' | b'\r' => self.break_line(self.start),
                b';' => self.skip_comment()?,
                0xef if self.skip_byte_order_mark()? => {}
                _ => {
                    self.locate_token();
                    return self.scan_rest(byte);
                }
            }
        }
    }

    #[inline]
    fn scan_rest(&mut self, first: u8) -> Result<Token> {
        match first {
            b'(' => {
                if self.depth == 0 {
                    self.command_position = self.position;
                }
                self.depth += 1;
                Ok(Token::Open)
            }
            b')' => {
                self.depth = self.depth.saturating_sub(1);
                Ok(Token::Close)
            }
            b'0'..=b'9' => self.scan_number(),
            _ if is_symbol_byte(first) => self.scan_while(is_symbol_byte).map(|()| Token::Symbol),
            b':' => self.scan_while(is_symbol_byte).map(|()| Token::Keyword),
            b'|' => self.scan_quoted_symbol(),
            b'"' => self.scan_string(),
            b'#' => self.scan_bit_vector(),
            _ => Err(self.stray_character()),
        }
    }

    #[inline]
    fn locate_token(&mut self) {
        self.position = self.position_of_start();
    }

    #[inline]
    fn position_of_start(&self) -> Position {
        let before = self.discarded + self.start as u64 - self.line_start;
        Position { line: self.line, column: u32::try_from(before + 1).unwrap_or(u32::MAX) }
    }

    #[inline]
    fn break_line(&mut self, index: usize) {
        let offset = self.discarded + index as u64;
        let is_return = self.buffer[index] == b'\r';
        if is_return || offset != self.after_return {
            self.line = self.line.saturating_add(1);
        }
        self.line_start = offset + 1;
        if is_return {
            self.after_return = offset + 1;
        }
    }

    /// Extends the token to the first byte that does not belong, or else to the end of the input.
    #[inline]
    fn scan_while(&mut self, belongs: impl Fn(u8) -> bool) -> Result<()> {
        loop {
            let unread = &self.buffer[self.cursor..self.filled];
            self.cursor += unread.iter().position(|&byte| !belongs(byte)).unwrap_or(unread.len());
            if self.cursor < self.filled || !self.refill()? {
                return Ok(());
            }
        }
    }

    /// Unlike a token, a comment is dropped piece by piece, and so may have any length.
    fn skip_comment(&mut self) -> Result<()> {
        loop {
            let unread = &self.buffer[self.cursor..self.filled];
            self.cursor +=
                unread.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(unread.len());
            self.start = self.cursor;
            if self.cursor < self.filled || !self.refill()? {
                return Ok(());
            }
        }
    }

    /// Files that were joined together have such marks in the middle too.
    #[cold]
    fn skip_byte_order_mark(&mut self) -> Result<bool> {
        self.scan_while(|byte| !byte.is_ascii())?;
        let is_mark = self.text().starts_with(BYTE_ORDER_MARK);
        if is_mark {
            self.cursor = self.start + BYTE_ORDER_MARK.len();
            self.line_start += BYTE_ORDER_MARK.len() as u64;
        }
        Ok(is_mark)
    }

    fn scan_number(&mut self) -> Result<Token> {
        self.scan_while(is_symbol_byte)?;
        let mut others = self.text().iter().filter(|byte| !byte.is_ascii_digit());
        match (others.next(), others.next()) {
            (None, _) => Ok(Token::Numeral),
            (Some(b'.'), None) => Ok(Token::Decimal),
            _ => Err(self.error(format!("{} is neither a number nor a symbol", self.excerpt()))),
        }
    }

    fn scan_bit_vector(&mut self) -> Result<Token> {
        self.scan_while(is_symbol_byte)?;
        match self.text() {
            [b'#', b'b' | b'x', _, ..] => Ok(Token::BitVector),
            _ => Err(self.error("unexpected character `#`")),
        }
    }

    fn scan_quoted_symbol(&mut self) -> Result<Token> {
        self.scan_through(b'|', "quoted symbol")?;
        self.count_lines_in_token();
        self.quoted_name.clear();
        self.quoted_name.push_str(&decode(&self.buffer[self.start + 1..self.cursor - 1]));
        Ok(Token::QuotedSymbol)
    }

    fn scan_string(&mut self) -> Result<Token> {
        loop {
            self.scan_through(b'"', "string")?;
            let has_more = self.cursor < self.filled || self.refill()?;
            if !has_more || self.buffer[self.cursor] != b'"' {
                self.count_lines_in_token();
                return Ok(Token::String);
            }
            self.cursor += 1;
        }
    }

    fn scan_through(&mut self, delimiter: u8, what: &str) -> Result<()> {
        self.scan_while(|byte| byte != delimiter)?;
        if self.cursor == self.filled {
            self.depth = 0;
            return Err(self.error(format!("the input is cut off: this {what} is never closed")));
        }
        self.cursor += 1;
        Ok(())
    }

    fn count_lines_in_token(&mut self) {
        let mut last_line = self.start;
        for index in self.start..self.cursor {
            if matches!(self.buffer[index], b'\n' | b'\r') {
                self.break_line(index);
                last_line = index + 1;
            }
        }
        let rest = &self.buffer[last_line..self.cursor];
        if !rest.is_ascii() {
            self.line_start += (rest.len() - decode(rest).chars().count()) as u64;
        }
    }

    /// Reads more input behind the current token, and tells whether there was any.
    #[cold]
    fn refill(&mut self) -> Result<bool> {
        let is_cramped = self.filled == self.buffer.len() && self.filled < USUAL_BUFFER_BYTES;
        if self.start > 0 {
            let end = self.position_of_start();
            if let Some(history) = &mut self.history {
                history.record(&self.buffer[..self.start], end);
            }
            self.buffer.copy_within(self.start..self.filled, 0);
            self.discarded += self.start as u64;
            self.cursor -= self.start;
            self.filled -= self.start;
            self.start = 0;
        }
        if self.filled >= MAX_TOKEN_BYTES {
            let message = format!("a token is longer than the limit of {MAX_TOKEN_BYTES} bytes");
            return Err(self.abandon_input(ErrorKind::Limit, message));
        }
        if is_cramped || self.filled == self.buffer.len() {
            self.buffer.resize(2 * self.buffer.len(), 0);
        }
        while let Some(input) = &mut self.input {
            match input.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.input = None,
                Ok(count) => {
                    self.filled += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(self.abandon_input(ErrorKind::Io, format!("cannot read the input: {error}")));
                }
            }
        }
        Ok(false)
    }

    fn abandon_input(&mut self, kind: ErrorKind, message: String) -> Error {
        self.input = None;
        self.cursor = self.filled;
        self.depth = 0;
        Error::new(kind, self.position, message)
    }

    #[cold]
    fn end_of_input(&mut self) -> Result<Token> {
        self.locate_token();
        let (missing, line) = (std::mem::take(&mut self.depth), self.command_position.line);
        if missing == 0 {
            return Ok(Token::End);
        }
        let noun = if missing == 1 { "parenthesis" } else { "parentheses" };
        Err(self.error(format!(
            "the input is cut off: the command on line {line} lacks {missing} closing {noun}"
        )))
    }

    #[cold]
    fn stray_character(&mut self) -> Error {
        if !self.text().is_ascii()
            && let Err(error) = self.scan_while(|byte| !byte.is_ascii())
        {
            return error;
        }
        self.count_lines_in_token();
        let text = self.text();
        let is_first = self.position.line == 1 && self.position.column <= 2;
        self.error(match (text, decode(text).chars().next().unwrap_or_default()) {
            ([0x1f] | [0xb5], _) if is_first => "the input looks compressed, but must be text".to_owned(),
            ([0xff, 0xfe, ..] | [0xfe, 0xff, ..], _) => "the input changes to UTF-16 here".to_owned(),
            ([0], _) => "a zero byte: the input is binary, UTF-32, or in two encodings".to_owned(),
            ([0x1b], _) => "escape character: the input holds the colour codes of a terminal".to_owned(),
            (_, '−' | '–' | '—') => "typographic dash: a minus sign is written -".to_owned(),
            (_, '“' | '”' | '„' | '‘' | '’') => {
                "curly quote: strings take straight quotes (\"), and symbols take bars (|)".to_owned()
            }
            (_, other) if is_invisible(other) || other.is_whitespace() => {
                format!("unexpected invisible character U+{:04X}", u32::from(other))
            }
            (_, other) => format!("unexpected character `{other}`; a symbol that holds it needs bars: |...|"),
        })
    }

    /// The current token for a message.
    pub fn excerpt(&self) -> String {
        excerpt(&decode(self.text()))
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, self.position, message)
    }
}

/// Whether `character` has no picture: a control, a joiner, a separator of lines, or a mark of direction.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// A piece of input for a message: in backquotes, short, and on one line.
pub(crate) fn excerpt(text: &str) -> String {
    let shown: String = text.chars().take_while(|&character| !is_invisible(character)).take(80).collect();
    format!("`{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
}
