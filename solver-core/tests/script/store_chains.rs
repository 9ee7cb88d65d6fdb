//! Chains of stores whose links are dealt out to the nodes of a tree.
//!
//! A predicate holds of every index that is written, and not of the one that is read, so both ends of the chain
//! agree there. The interpolants of the cuts must fit together, which `check-interpolants` verifies.

use fastrand::Rng;

use super::{run, solver};

struct Problem {
    rng: Rng,
    declarations: String,
    /// Each constant with its sort, and the first and last partition that may use it.
    constants: Vec<(String, &'static str, usize, usize)>,
    partitions: Vec<String>,
}

impl Problem {
    /// A constant that the partition `place` may use: an old one as a rule, and now and then a shared one.
    fn constant(&mut self, sort: &'static str, place: usize) -> String {
        let usable =
            self.constants.iter().filter(|known| known.1 == sort && (known.2..=known.3).contains(&place));
        let old = self.rng.choice(usable.map(|known| known.0.clone()).collect::<Vec<_>>());
        old.filter(|_| self.rng.u8(..3) > 0).unwrap_or_else(|| {
            let name = format!("c{}", self.constants.len());
            self.declarations += &format!("(declare-const {name} {sort})");
            let reach = [0, 0, 1, 4][self.rng.usize(..4)];
            self.constants.push((name.clone(), sort, place.saturating_sub(reach), place + reach));
            name
        })
    }

    fn any_partition(&mut self) -> usize {
        self.rng.usize(..self.partitions.len())
    }

    fn add_link(&mut self, mut arrays: [String; 2]) {
        let place = self.any_partition();
        self.rng.shuffle(&mut arrays);
        for _ in 0..self.rng.usize(..3) {
            let (index, element) = (self.constant("I", place), self.constant("E", place));
            arrays[1] = format!("(store {} {index} {element})", arrays[1]);
            self.partitions[place] += &format!(" (written {index})");
        }
        self.partitions[place] += &format!(" (= {} {})", arrays[0], arrays[1]);
    }

    /// Says whether the element of `array` at `read` is good: by making it constant, by the read itself, or by a
    /// read at an equal index.
    fn add_end(&mut self, array: &str, is_good: bool, (reader, read): (usize, &str)) {
        let mut place = self.any_partition();
        let element = match self.rng.u8(..3) {
            0 => {
                let element = self.constant("E", place);
                self.partitions[place] += &format!(" (= {array} ((as const (Array I E)) {element}))");
                element
            }
            1 => {
                place = reader;
                format!("(select {array} {read})")
            }
            _ => {
                self.declarations += &format!("(declare-const link-{array} I) (declare-const own-{array} I)");
                self.partitions[reader] += &format!(" (= link-{array} {read})");
                self.partitions[place] += &format!(" (= link-{array} own-{array})");
                format!("(select {array} own-{array})")
            }
        };
        self.partitions[place] += &format!(" (= (good {element}) {is_good})");
    }
}

fn script(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (index, element) =
        (["Int", "U", "Bool", "Three"][rng.usize(..4)], ["Int", "U", "Bool"][rng.usize(..3)]);
    let (links, count) = (rng.usize(2..5), rng.usize(3..6));
    let mut declarations = format!(
        "(declare-sort U 0) (declare-datatype Three ((one) (two) (three))) (define-sort I () {index})
         (define-sort E () {element}) (declare-fun written (I) Bool) (declare-fun good (E) Bool)"
    );
    declarations.extend((0..=links).map(|array| format!("(declare-const a{array} (Array I E))")));
    let mut problem =
        Problem { rng, declarations, constants: Vec::new(), partitions: vec![String::new(); count] };
    (0..links).for_each(|link| problem.add_link([link, link + 1].map(|array| format!("a{array}"))));
    let reader = problem.any_partition();
    let read = problem.constant("I", reader);
    problem.partitions[reader] += &format!(" (not (written {read}))");
    problem.add_end("a0", true, (reader, &read));
    problem.add_end(&format!("a{links}"), false, (reader, &read));

    let mut request: Vec<String> = (0..count).map(|place| format!("P{place}")).collect();
    if problem.rng.bool() {
        let subtree = &mut request[problem.rng.usize(1..count - 1)];
        *subtree = format!("({subtree})");
    }
    let assertion = |(place, conjuncts)| format!("(assert (! (and true {conjuncts}) :named P{place}))\n");
    format!(
        "(set-option :check-interpolants true) (set-option :check-proofs true) (set-option :work-limit 2000000)
         {}\n{} (check-sat) (get-interpolants {})",
        problem.declarations,
        problem.partitions.iter().enumerate().map(assertion).collect::<String>(),
        request.join(" ")
    )
}

#[test]
fn their_interpolants_fit_together() {
    let (seeds, mut stopped) = (1500, 0);
    for seed in 0..seeds {
        let script = script(seed);
        let (lines, ending) = run(&mut solver(), &script);
        assert_eq!(lines[0], "unsat", "{script}");
        let is_stopped = lines[1].contains("work-limit");
        assert!(is_stopped || ending.is_ok() && !lines[1].starts_with("(error"), "{}\n{script}", lines[1]);
        stopped += u64::from(is_stopped);
    }
    assert!(stopped * 50 < seeds, "{stopped} requests reached the work limit");
}
