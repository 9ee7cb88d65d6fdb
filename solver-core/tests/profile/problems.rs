//! One hard formula for each theory, and easy assertions to hide it among.

use fastrand::Rng;

use crate::each;

pub struct Hard {
    /// The cost that most of its conflicts are charged to.
    pub cause: &'static str,
    pub declarations: String,
    pub formula: String,
    /// An atom over its symbols, for easy assertions to mention.
    pub atom: &'static str,
}

fn constants(prefix: &str, count: usize, sort: &str) -> String {
    each(count, |k| format!("(declare-const {prefix}{k} {sort})"))
}

fn pairs(count: usize, part: impl Fn(usize, usize) -> String) -> String {
    each(count, |i| each(i, |j| part(i, j)))
}

/// One more pigeon than holes, with a formula for each seat.
fn pigeons(holes: usize, seat: impl Fn(usize, usize) -> String) -> String {
    let seated = each(holes + 1, |i| format!("(or {})", each(holes, |hole| seat(i, hole))));
    let alone = each(holes, |hole| {
        pairs(holes + 1, |i, j| format!("(not (and {} {}))", seat(i, hole), seat(j, hole)))
    });
    format!("(and {seated} {alone})")
}

pub fn booleans(size: usize) -> Hard {
    let formula = pigeons(size, |i, hole| format!("p{}", i * size + hole));
    Hard {
        cause: "Boolean search",
        declarations: constants("p", size * (size + 1), "Bool"),
        formula,
        atom: "p0",
    }
}

/// More different results than there are arguments.
pub fn functions(size: usize) -> Hard {
    let declarations = format!(
        "(declare-sort U 0) (declare-fun g (U) U) {} {}",
        constants("u", size + 1, "U"),
        constants("h", size, "U")
    );
    let seats = each(size + 1, |i| format!("(or {})", each(size, |hole| format!("(= u{i} h{hole})"))));
    let apart = pairs(size + 1, |i, j| format!("(not (= (g u{i}) (g u{j})))"));
    Hard {
        cause: "functions",
        declarations,
        formula: format!("(and {seats} {apart})"),
        atom: "(= u0 (g h0))",
    }
}

/// Jobs that do not fit on one machine.
pub fn reals(size: usize) -> Hard {
    let windows = each(size, |i| format!("(<= 0 (* 2 t{i}) {})", 20 * size - 30));
    let apart = pairs(size, |i, j| format!("(or (<= (+ t{i} 10) t{j}) (<= (+ t{j} 10 (* 0.01 t{i})) t{i}))"));
    Hard {
        cause: "linear arithmetic",
        declarations: constants("t", size, "Real"),
        formula: format!("(and {windows} {apart})"),
        atom: "(< t0 7)",
    }
}

/// A market split.
pub fn integers(size: usize) -> Hard {
    let (count, mut rng) = (3 * size, Rng::with_seed(1));
    let splits = each(3, |_| {
        let weights: Vec<u32> = (0..count).map(|_| rng.u32(1..1000)).collect();
        let half = weights.iter().sum::<u32>();
        format!("(<= {half} (+ {}) {})", each(count, |k| format!("(* {} n{k})", weights[k])), half + 1)
    });
    let formula = format!("(and {splits} {})", each(count, |k| format!("(<= 0 n{k} 3)")));
    Hard { cause: "integer search", declarations: constants("n", count, "Int"), formula, atom: "(< n0 n1)" }
}

/// Swaps that are undone in reverse order.
pub fn arrays(size: usize) -> Hard {
    let declarations =
        format!("(declare-sort I 0) (declare-const m (Array I I)) {}", constants("i", 2 * size, "I"));
    let swap = |k: usize| {
        format!("(let ((m (store (store m i{0} (select m i{1})) i{1} (select m i{0}))))", 2 * k, 2 * k + 1)
    };
    let swaps = format!("{} {}", each(size, swap), each(size, |k| swap(size - 1 - k)));
    let formula = format!("(not (= m {swaps} m{}))", ")".repeat(2 * size));
    Hard { cause: "arrays", declarations, formula, atom: "(= (select m i0) i1)" }
}

/// More different numerals than there are short ones.
pub fn datatypes(size: usize) -> Hard {
    let declarations = format!(
        "(declare-datatype Unary ((zero) (next (before Unary)))) {}",
        constants("d", size + 1, "Unary")
    );
    let ends_at = |i: usize, depth: usize| {
        format!("((_ is zero) {}d{i}{})", "(before ".repeat(depth), ")".repeat(depth))
    };
    let short = each(size + 1, |i| format!("(or {})", each(size, |depth| ends_at(i, depth))));
    let apart = pairs(size + 1, |i, j| format!("(not (= d{i} d{j}))"));
    Hard { cause: "datatypes", declarations, formula: format!("(and {short} {apart})"), atom: "(= d0 zero)" }
}

pub fn sets(size: usize) -> Hard {
    let declarations =
        format!("(declare-sort E 0) {} {}", constants("e", size + 1, "E"), constants("s", size, "(Set E)"));
    let union = (1..size).fold("s0".to_owned(), |union, k| format!("(set.union {union} s{k})"));
    let members = each(size + 1, |i| format!("(set.member e{i} {union})"));
    let alone = each(size, |k| {
        pairs(size + 1, |i, j| format!("(not (set.subset (set.insert e{i} (set.singleton e{j})) s{k}))"))
    });
    Hard {
        cause: "sets",
        declarations,
        formula: format!("(and {members} {alone})"),
        atom: "(set.member e0 s1)",
    }
}

pub fn recursion(size: usize) -> Hard {
    let declarations = "(declare-const start Int)
        (define-fun-rec total ((k Int)) Int (ite (<= k 0) 0 (+ k (total (- k 1)))))"
        .replace('\n', " ");
    let formula = format!("(= (total start) {})", (12 * size) * (12 * size + 1) / 2);
    Hard { cause: "recursion", declarations, formula, atom: "(< start 1000)" }
}

/// Each proposition makes another necessary, so some lie on a cycle, which is denied.
pub fn modal(size: usize) -> Hard {
    let declarations =
        format!("(declare-sort W 0) (declare-modal-operator box W K) {}", constants("q", size, "(Set W)"));
    let steps = each(size, |i| {
        format!("(or {})", each(size - 1, |j| format!("(set.subset q{i} (box q{}))", (i + j + 1) % size)))
    });
    let no_cycle = |i: usize, length: usize| {
        format!("(not (set.subset q{i} {}q{i}{}))", "(box ".repeat(length), ")".repeat(length))
    };
    let formula = format!("(and {steps} {})", each(size, |i| each(size - 1, |k| no_cycle(i, k + 2))));
    Hard { cause: "modal operators", declarations, formula, atom: "(set.subset q0 q1)" }
}

/// Arguments that arithmetic keeps close together, and whose results differ.
pub fn combination(size: usize) -> Hard {
    let declarations =
        format!("(declare-sort V 0) (declare-fun f (Int) V) {}", constants("x", size + 1, "Int"));
    let close = each(size + 1, |i| format!("(<= 1 x{i} {size})"));
    let formula = format!("(and {close} (distinct {}))", each(size + 1, |i| format!("(f x{i})")));
    Hard { cause: "combination", declarations, formula, atom: "(< x0 x1)" }
}

pub const ALL: [fn(usize) -> Hard; 10] =
    [booleans, functions, reals, integers, arrays, datatypes, sets, recursion, modal, combination];

impl Hard {
    pub fn alone(&self) -> String {
        format!("{}\n(assert {})\n(check-sat)", self.declarations, self.formula)
    }

    /// A script with a command on each line, and the line of the hard assertion.
    pub fn among_easy(&self, count: usize, rng: &mut Rng) -> (String, u32) {
        let declarations = [("b", "Bool"), ("k", "Int"), ("r", "Real"), ("a", "(Array Int Int)")]
            .map(|(prefix, sort)| constants(&format!("easy-{prefix}"), count, sort));
        let easy = |_| {
            let [x, y, z] = [(); 3].map(|()| rng.usize(..count));
            match rng.u8(..6) {
                0 => format!("(assert (or easy-b{x} (not easy-b{y}) (< easy-k{x} easy-k{z})))"),
                1 => format!("(assert (or (< easy-r{x} (+ easy-r{y} 2)) (> easy-r{z} 10)))"),
                2 => format!("(assert (<= 0 easy-k{x} (+ easy-k{y} easy-k{z} 50)))"),
                3 => format!("(assert (= (select (store easy-a{x} easy-k{y} 1) easy-k{z}) easy-k{x}))"),
                4 => format!("(assert (=> easy-b{x} (= (easy-f easy-k{y}) easy-k{z})))"),
                _ => format!("(assert (or easy-b{x} easy-b{y} {}))", self.atom),
            }
        };
        let mut lines: Vec<String> = (0..count).map(easy).collect();
        let place = rng.usize(..count);
        lines.insert(place, format!("(assert {})", self.formula));
        let head = format!("{} {} (declare-fun easy-f (Int) Int)", self.declarations, declarations.join(" "));
        (format!("{head}\n{}\n(check-sat)", lines.join("\n")), place as u32 + 2)
    }
}
