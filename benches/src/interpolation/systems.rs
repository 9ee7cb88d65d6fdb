//! Small transition systems that are safe, unrolled for bounded model checking.

use std::io::{Result, Write};

/// In its formulas, `@` stands for the number of the current state and `#` for that of the next.
pub struct System {
    /// Its name in tables and files.
    pub name: &'static str,
    /// The numbers of steps at which it is measured.
    pub sizes: [usize; 3],
    logic: &'static str,
    declarations: &'static str,
    /// Names and sorts. One that no step sets is an input.
    variables: &'static [(&'static str, &'static str)],
    initial: &'static str,
    step: &'static str,
    bad: &'static str,
}

/// Every system.
pub const SYSTEMS: [System; 8] = [PIPELINE, THERMOSTAT, TANKS, CLOCKS, PARITY, HASHES, FILL, STACKS];

/// A machine that writes its result back one step late agrees with one that does so at once.
const PIPELINE: System = System {
    name: "uf-pipeline",
    sizes: [100, 500, 2500],
    logic: "QF_UF",
    declarations: "(declare-sort Word 0) (declare-fun alu (Word Word) Word)",
    variables: &[
        ("model", "Word"),
        ("register", "Word"),
        ("latch", "Word"),
        ("input", "Word"),
        ("busy", "Bool"),
    ],
    initial: "(and (= model@ register@) (not busy@))",
    step: "(and (= register# (ite busy@ latch@ register@)) (= latch# (alu register# input@)) \
           (= model# (ite busy# (alu model@ input@) model@)))",
    bad: "(distinct model@ (ite busy@ latch@ register@))",
};

/// A heater switches near two thresholds, and the temperature moves at uncertain rates.
const THERMOSTAT: System = System {
    name: "lra-thermostat",
    sizes: [20, 60, 150],
    logic: "QF_LRA",
    declarations: "",
    variables: &[("heat", "Real"), ("on", "Bool")],
    initial: "(= heat@ 20.0)",
    step: "(and (=> (> heat@ 21.0) (not on@)) (=> (< heat@ 19.0) on@) \
           (ite on@ (<= 0.25 (- heat# heat@) 1.5) (<= 0.5 (- heat@ heat#) 1.25)))",
    bad: "(not (<= 17.0 heat@ 23.0))",
};

/// Water moves between two tanks, which leak and are refilled only when low.
const TANKS: System = System {
    name: "lra-tanks",
    sizes: [5, 7, 9],
    logic: "QF_LRA",
    declarations: "",
    variables: &[("left", "Real"), ("right", "Real"), ("flow", "Real")],
    initial: "(and (= left@ 5.0) (= right@ 5.0))",
    step: "(and (<= 0.0 flow@ 1.0) (or \
           (and (>= left@ flow@) (= left# (- left@ flow@)) (= right# (+ right@ (* 0.5 flow@)))) \
           (and (>= right@ flow@) (= right# (- right@ flow@)) (= left# (+ left@ flow@))) \
           (and (<= (+ left@ right@) 8.0) (= left# (+ left@ (* 2.0 flow@))) (= right# right@))))",
    bad: "(> (+ left@ right@) 10.0)",
};

/// Two clocks take turns to advance, and stay close.
const CLOCKS: System = System {
    name: "idl-clocks",
    sizes: [20, 50, 120],
    logic: "QF_IDL",
    declarations: "",
    variables: &[("x", "Int"), ("y", "Int")],
    initial: "(= x@ y@)",
    step: "(or (and (<= x@ y@) (< x@ x#) (<= (- x# x@) 3) (= y# y@)) \
           (and (<= y@ x@) (< y@ y#) (<= (- y# y@) 3) (= x# x@)))",
    bad: "(or (> (- x@ y@) 3) (> (- y@ x@) 3))",
};

/// A counter moves in even strides, so its interpolants speak of divisibility.
const PARITY: System = System {
    name: "lia-parity",
    sizes: [40, 160, 640],
    logic: "QF_LIA",
    declarations: "",
    variables: &[("count", "Int"), ("stride", "Int")],
    initial: "(= count@ 0)",
    step: "(and (= count# (+ count@ (* 2 stride@))) (ite (< count@ 10) (<= 1 stride@ 3) (<= (- 4) stride@ 0)))",
    bad: "(or (= count@ 7) (> count@ 14))",
};

/// Two cursors that only arithmetic shows to be equal feed the same hash function.
const HASHES: System = System {
    name: "uflia-hashes",
    sizes: [20, 80, 320],
    logic: "QF_UFLIA",
    declarations: "(declare-fun hash (Int Int) Int)",
    variables: &[("i", "Int"), ("j", "Int"), ("g", "Int"), ("h", "Int"), ("stride", "Int")],
    initial: "(and (= i@ j@) (= g@ h@))",
    step: "(and (<= 1 stride@ 4) (= i# (+ i@ stride@)) (< (- j# 1) (+ j@ stride@) (+ j# 1)) \
           (= g# (hash g@ i#)) (= h# (hash h@ j#)))",
    bad: "(distinct g@ h@)",
};

/// A loop appends the inputs that are positive to an array.
const FILL: System = System {
    name: "arrays-fill",
    sizes: [10, 20, 40],
    logic: "QF_ALIA",
    declarations: "",
    variables: &[("cells", "(Array Int Int)"), ("length", "Int"), ("input", "Int")],
    initial: "(= length@ 0)",
    step: "(and (= cells# (store cells@ length@ input@)) (= length# (ite (> input@ 0) (+ length@ 1) length@)))",
    bad: "(and (<= 0 input@) (< input@ length@) (<= (select cells@ input@) 0))",
};

/// Two stacks get the same pushes and pops, one through selectors and one through constructors.
const STACKS: System = System {
    name: "datatypes-stacks",
    sizes: [20, 100, 400],
    logic: "QF_UFDT",
    declarations: "(declare-sort Item 0) (declare-datatype Stack ((empty) (on (top Item) (rest Stack))))",
    variables: &[("s", "Stack"), ("t", "Stack"), ("item", "Item"), ("grows", "Bool")],
    initial: "(= s@ t@)",
    step: "(ite grows@ (and (= s# (on item@ s@)) (= t# (on item@ t@))) (and (= s# (rest s@)) (= t@ (on item@ t#))))",
    bad: "(distinct s@ t@)",
};

impl System {
    /// Writes an unsatisfiable script with an assertion for the start, one for each step and one for the end. If
    /// given a number of `partitions`, it asks for the interpolants between up to so many equal runs of those.
    pub fn unroll(&self, out: &mut dyn Write, steps: usize, partitions: Option<usize>) -> Result<()> {
        if partitions.is_some() {
            writeln!(out, "(set-option :produce-interpolants true)")?;
        }
        writeln!(out, "(set-logic {})\n{}", self.logic, self.declarations)?;
        for state in 0..=steps {
            for (name, sort) in self.variables {
                writeln!(out, "(declare-fun {name}{state} () {sort})")?;
            }
        }
        let transitions = (0..steps).map(|state| (self.step, state));
        let formulas = [(self.initial, 0)].into_iter().chain(transitions).chain([(self.bad, steps)]);
        let mut names = Vec::new();
        for (place, (template, state)) in formulas.enumerate() {
            let formula = template.replace('@', &state.to_string()).replace('#', &(state + 1).to_string());
            writeln!(out, "(assert (! {formula} :named part{place}))")?;
            names.push(format!("part{place}"));
        }
        writeln!(out, "(check-sat)")?;
        let Some(partitions) = partitions else { return Ok(()) };
        let runs = names.chunks(names.len().div_ceil(partitions.max(2)));
        writeln!(
            out,
            "(get-interpolants {})",
            runs.map(|run| format!("(and {})", run.join(" "))).collect::<Vec<_>>().join(" ")
        )
    }
}
