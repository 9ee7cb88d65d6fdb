//! Values and terms as text for people.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

use entente_smtlib::print;
use rustc_hash::FxHashMap;

use super::value::{Head, Layer, Place};
use super::{ArrayValue, DataValue, FunctionValue, SetValue, Term, Value};
use crate::Solver;

/// A value with shared parts can be exponentially larger than what is stored. Beyond this many parts in all, the
/// repeated ones get names.
const MAX_UNSHARED_SIZE: usize = 10_000;

/// | Value | Text |
/// |---|---|
/// | A truth value or a number | `true`, `-3`, `1/3` |
/// | A bit-vector | `#xff`, `#b101` |
/// | An element of a declared sort | `#0` |
/// | An array | `[3 -> 7, else -> 0]` |
/// | A set | `{1, 2}` |
/// | A value of a datatype | `cons(1, nil)` |
///
/// A value of more than 10,000 parts names those that it repeats, as in `node($1, $1) where $1 = …`. The text is for
/// people, and may change between releases.
///
/// ```
/// # use entente_core::*;
/// let mut solver = Solver::new();
/// let array = solver.parse_term("(store ((as const (Array Int Real)) 0.5) (- 3) 7.0)")?;
/// solver.check()?;
/// assert_eq!(solver.value(array)?.to_string(), "[-3 -> 7, else -> 1/2]");
/// # Ok::<(), Error>(())
/// ```
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Int(integer) => integer.fmt(f),
            Self::Real(real) => real.fmt(f),
            Self::BitVector(bits) => bits.fmt(f),
            Self::Element(_, number) => f.pad(&format!("#{number}")),
            Self::Array(array) => array.fmt(f),
            Self::Data(data) => data.fmt(f),
            Self::Set(set) => set.fmt(f),
        }
    }
}

impl Display for ArrayValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&text(&self.0)?)
    }
}

impl Display for SetValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&text(&self.0)?)
    }
}

impl Display for DataValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&text(&self.place)?)
    }
}

/// Like an array: `[1 -> 5, else -> 0]`, or with several arguments `[(1, true) -> 5, else -> 0]`.
impl Display for FunctionValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::from("[");
        for (arguments, result) in &self.entries {
            match &Vec::from_iter(arguments.iter().map(Value::to_string))[..] {
                [only] => write!(text, "{only} -> {result}, ")?,
                several => write!(text, "({}) -> {result}, ", several.join(", "))?,
            }
        }
        f.pad(&format!("{text}else -> {}]", self.default))
    }
}

enum Piece {
    Text(&'static str),
    Part(usize),
}

fn text(place: &Place) -> Result<String, fmt::Error> {
    let named = parts_to_name(place);
    let names: FxHashMap<usize, usize> = named.iter().copied().zip(1..).collect();
    let mut text = String::new();
    write_part(&mut text, &place.layers, place.root, &names)?;
    for (number, &part) in (1..).zip(&named) {
        write!(text, "{} ${number} = ", if number == 1 { " where" } else { "," })?;
        write_part(&mut text, &place.layers, part, &names)?;
    }
    Ok(text)
}

/// The repeated parts that have parts themselves, outermost first, if the value is too large to spell out.
fn parts_to_name(Place { layers, root }: &Place) -> Vec<usize> {
    let (mut uses, mut pending) = (FxHashMap::<usize, usize>::default(), vec![*root]);
    while let Some(part) = pending.pop() {
        let count = uses.entry(part).or_default();
        *count += 1;
        if *count == 1 {
            pending.extend(&layers[part].parts);
        }
    }
    // Each layer lies after its parts.
    let mut reached: Vec<usize> = uses.keys().copied().collect();
    reached.sort_unstable();
    let mut sizes = FxHashMap::default();
    for &part in &reached {
        let size = layers[part].parts.iter().map(|inner| sizes[inner]).fold(1, usize::saturating_add);
        sizes.insert(part, size);
    }
    if sizes[root] <= MAX_UNSHARED_SIZE {
        return Vec::new();
    }
    reached.into_iter().rev().filter(|part| uses[part] > 1 && sizes[part] > 1).collect()
}

fn write_part(
    text: &mut String,
    layers: &[Layer],
    root: usize,
    names: &FxHashMap<usize, usize>,
) -> fmt::Result {
    let mut pending = vec![Piece::Part(root)];
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(piece) => text.push_str(piece),
            Piece::Part(part) if part != root && names.contains_key(&part) => {
                write!(text, "${}", names[&part])?
            }
            Piece::Part(part) => {
                match &layers[part].head {
                    Head::Bool(truth) => write!(text, "{truth}")?,
                    Head::Int(integer) => write!(text, "{integer}")?,
                    Head::Real(real) => write!(text, "{real}")?,
                    Head::BitVector(bits) => write!(text, "{bits}")?,
                    Head::Element(_, number) => write!(text, "#{number}")?,
                    Head::Data(_, name) => text.push_str(&print::symbol(name)),
                    Head::Array(_) | Head::Set(_) => {}
                }
                pending.extend(bracketed(layers, &layers[part]).into_iter().rev());
            }
        }
    }
    Ok(())
}

/// The parts of a layer with their punctuation. Indices and elements ascend where they have an order.
fn bracketed(layers: &[Layer], Layer { head, parts }: &Layer) -> Vec<Piece> {
    use Piece::{Part, Text};
    let rank = |part: usize| match &layers[part].head {
        Head::Bool(truth) => (None, None, Some(u64::from(*truth))),
        Head::Int(integer) => (Some(Cow::Borrowed(integer)), None, None),
        Head::BitVector(bits) => (Some(Cow::Owned(bits.unsigned())), None, None),
        Head::Real(real) => (None, Some(real), None),
        Head::Element(_, number) => (None, None, Some(*number)),
        Head::Array(_) | Head::Data(..) | Head::Set(_) => (None, None, None),
    };
    let list = |open, parts: &[usize], close| {
        let items = parts.iter().flat_map(|&part| [Text(", "), Part(part)]).skip(1);
        [Text(open)].into_iter().chain(items).chain([Text(close)]).collect()
    };
    match head {
        Head::Array(_) => {
            let mut entries: Vec<&[usize]> = parts[1..].chunks_exact(2).collect();
            entries.sort_by_key(|entry| rank(entry[0]));
            let entries =
                entries.iter().flat_map(|entry| [Part(entry[0]), Text(" -> "), Part(entry[1]), Text(", ")]);
            [Text("[")]
                .into_iter()
                .chain(entries)
                .chain([Text("else -> "), Part(parts[0]), Text("]")])
                .collect()
        }
        Head::Set(_) => {
            let mut elements = parts.clone();
            elements.sort_by_key(|&element| rank(element));
            list("{", &elements, "}")
        }
        Head::Data(..) if !parts.is_empty() => list("(", parts, ")"),
        Head::Bool(_)
        | Head::Int(_)
        | Head::Real(_)
        | Head::BitVector(_)
        | Head::Element(..)
        | Head::Data(..) => Vec::new(),
    }
}

impl Solver {
    /// A term for `println!` and logs: its [text](Self::term_text), or what is wrong with the handle, between `<`
    /// and `>`.
    ///
    /// ```
    /// # use entente_core::*;
    /// let mut solver = Solver::new();
    /// let x = solver.declare_const("x", Sort::INT)?;
    /// let next = solver.term(x + 1)?;
    /// assert_eq!(format!("{}", solver.display(next)), "(+ x 1)");
    /// assert_eq!(format!("{}", Solver::new().display(next)), "<the handle belongs to another solver>");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn display(&self, term: Term) -> impl Display + use<> {
        self.term_text(term).unwrap_or_else(|error| format!("<{error}>"))
    }
}
