//! The sorts of a script. Each is built from earlier ones, so arrays and datatypes nest in each other freely.

use std::rc::Rc;

use super::vocabulary::{Symbol, Vocabulary};
use crate::{Sexp, list};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Sort {
    Bool,
    Int,
    Real,
    Bits(usize),
    /// A declared sort or a datatype, as written.
    Named(Sexp),
    Array(Rc<(Sort, Sort)>),
}

#[derive(Clone)]
pub(super) struct Constructor {
    /// Its parameters are the fields.
    pub symbol: Symbol,
    pub selectors: Vec<Sexp>,
}

/// What a field of a datatype holds.
#[derive(Clone, Copy)]
enum Field {
    /// The sort that the datatype is about, which may be its parameter.
    Payload,
    /// Any earlier sort.
    Other,
    /// The datatype at this place of the same declaration.
    Member(usize),
}
use Field::{Member, Other, Payload};

/// A declaration: for each of its datatypes, the fields of each constructor.
type Shape = &'static [&'static [&'static [Field]]];

const UNIT: Shape = &[&[&[]]];
const TWO_VALUES: Shape = &[&[&[], &[]]];
const THREE_VALUES: Shape = &[&[&[], &[], &[]]];
const WRAPPER: Shape = &[&[&[Payload]]];
const RECORD: Shape = &[&[&[Payload, Other]]];
const OPTION: Shape = &[&[&[], &[Payload]]];
const EITHER: Shape = &[&[&[Payload], &[Other]]];
const NATURAL: Shape = &[&[&[], &[Member(0)]]];
const LIST: Shape = &[&[&[], &[Payload, Member(0)]]];
const TREE: Shape = &[&[&[Member(0), Member(0)], &[Payload]]];
const TREE_AND_FOREST: Shape = &[&[&[Payload, Member(1)]], &[&[], &[Member(0), Member(1)]]];
const SHAPES: [Shape; 12] = [
    UNIT,
    TWO_VALUES,
    THREE_VALUES,
    WRAPPER,
    RECORD,
    OPTION,
    EITHER,
    NATURAL,
    LIST,
    LIST,
    TREE,
    TREE_AND_FOREST,
];

impl Sort {
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int | Self::Real)
    }

    /// The index and element sorts of an array sort.
    pub fn array_parts(&self) -> Option<&(Self, Self)> {
        if let Self::Array(parts) = self { Some(parts) } else { None }
    }
}

impl Constructor {
    /// Its name, qualified if the datatype has a parameter, which the fields need not determine.
    pub fn written_name(&self) -> Sexp {
        let Symbol { name, result, .. } = &self.symbol;
        if Sexp::from(result).items().is_empty() { name.clone() } else { list!["as", name, result] }
    }
}

impl From<&Sort> for Sexp {
    fn from(sort: &Sort) -> Self {
        match sort {
            Sort::Bool => "Bool".into(),
            Sort::Int => "Int".into(),
            Sort::Real => "Real".into(),
            Sort::Bits(width) => list!["_", "BitVec", width.to_string()],
            Sort::Named(written) => written.clone(),
            Sort::Array(parts) => list!["Array", &parts.0, &parts.1],
        }
    }
}

impl Vocabulary {
    /// Chooses all the sorts, and returns the commands that declare them.
    pub fn declare_sorts(&mut self) -> Vec<Sexp> {
        let (profile, mut commands) = (self.profile, Vec::new());
        self.sorts.extend(profile.widths.into_iter().flatten().map(Sort::Bits));
        self.sorts.dedup();
        self.sorts.extend(profile.has_integers.then_some(Sort::Int));
        self.sorts.extend(profile.has_reals.then_some(Sort::Real));
        for _ in 0..self.one_or_two_if(profile.has_declared_sorts) {
            let name = self.fresh_name("U");
            commands.push(list!["declare-sort", &name, "0"]);
            self.sorts.push(Sort::Named(name));
        }
        let mut is_array = vec![true; self.one_or_two_if(profile.has_arrays)];
        is_array.extend(vec![false; self.one_or_two_if(profile.has_datatypes)]);
        self.dice.shuffle(&mut is_array);
        for is_array in is_array {
            if is_array {
                let parts = (self.any_sort(), self.any_sort());
                self.sorts.push(Sort::Array(Rc::new(parts)));
            } else {
                commands.push(self.declare_datatypes());
            }
        }
        commands
    }

    /// One of the script's sorts, or now and then `Bool`.
    pub fn any_sort(&mut self) -> Sort {
        self.dice.pick_from(&self.sorts).filter(|_| self.dice.chance(88)).unwrap_or(Sort::Bool)
    }

    fn one_or_two_if(&mut self, is_wanted: bool) -> usize {
        if is_wanted { self.dice.pick(&[1, 1, 2]) } else { 0 }
    }

    /// A datatype with a parameter is used at one sort only, because Z3 cannot tell its testers apart.
    fn declare_datatypes(&mut self) -> Sexp {
        let (shape, payload) = (self.dice.pick(&SHAPES), self.any_sort());
        let has_parameter = shape.len() == 1 && self.dice.chance(30);
        let names: Vec<Sexp> = shape.iter().map(|_| self.fresh_name("D")).collect();
        let at = |name: &Sexp, argument: Sexp| Sexp::apply(name, has_parameter.then_some(argument));
        let members: Vec<Sort> = names.iter().map(|name| Sort::Named(at(name, (&payload).into()))).collect();
        let written_payload = if has_parameter { Sexp::from("T") } else { Sexp::from(&payload) };
        let mut bodies = Vec::new();
        for (datatype, constructors) in members.iter().zip(shape) {
            let mut declarations = Vec::new();
            for fields in *constructors {
                let fields = fields.iter().map(|field| match *field {
                    Payload => (payload.clone(), written_payload.clone()),
                    Member(place) => (members[place].clone(), at(&names[place], "T".into())),
                    Other => {
                        let sort = self.any_sort();
                        (sort.clone(), Sexp::from(&sort))
                    }
                });
                let (sorts, written_sorts) = fields.unzip();
                declarations.push(self.declare_constructor(datatype, sorts, written_sorts));
            }
            let body = Sexp::list(declarations);
            bodies.push(if has_parameter { list!["par", list!["T"], body] } else { body });
        }
        self.sorts.extend(members);
        let arities = names.iter().map(|name| list![name, if has_parameter { "1" } else { "0" }]);
        list!["declare-datatypes", Sexp::list(arities), Sexp::list(bodies)]
    }

    fn declare_constructor(&mut self, datatype: &Sort, fields: Vec<Sort>, written: Vec<Sexp>) -> Sexp {
        let name = self.fresh_name("make");
        let selectors: Vec<Sexp> = fields.iter().map(|_| self.fresh_name("get")).collect();
        let declared_fields = selectors.iter().zip(written).map(|(selector, sort)| list![selector, sort]);
        let declaration = Sexp::list(std::iter::once(name.clone()).chain(declared_fields));
        let symbol = Symbol { name, parameters: fields, result: datatype.clone() };
        self.constructors.push(Constructor { symbol, selectors });
        declaration
    }
}
