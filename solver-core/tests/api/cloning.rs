//! What the copy of a solver shares with it, and what it does not.

use std::sync::mpsc::{Sender, channel};
use std::time::Instant;

use entente_core::{
    Answer, Error, Event, FinalCheck, Function, Observer, Occurrence, Reason, Sort, TermOps, Theory, Value,
};

use crate::{constants, script, solver, solver_with};

#[test]
fn older_handles_work_in_both_and_newer_ones_in_one() -> Result<(), Error> {
    let mut original = solver();
    let [x] = constants(&mut original, ["x"], Sort::INT);
    original.push()?;
    let freed = original.term(x + 9)?;
    original.pop()?;
    original.push()?;
    let inner = original.term(x + 1)?;
    let mut copy = original.try_clone()?;
    assert_eq!((copy.term(x + 1)?, copy.sort_of(freed)), (inner, Err(Error::FreedHandle)));

    let ([own], [others]) =
        (constants(&mut original, ["y"], Sort::INT), constants(&mut copy, ["y"], Sort::BOOL));
    assert_eq!([copy.sort_of(own), original.sort_of(others)], [const { Err(Error::ForeignHandle) }; 2]);
    let grandchild = copy.try_clone()?;
    assert_eq!(
        [x, others, own].map(|term| grandchild.sort_of(term).ok()),
        [Some(Sort::INT), Some(Sort::BOOL), None]
    );

    copy.pop()?;
    assert_eq!((copy.sort_of(inner), original.sort_of(inner)), (Err(Error::FreedHandle), Ok(Sort::INT)));
    original.pop()?;
    let reused = original.term(x + 2)?;
    assert_eq!(grandchild.sort_of(reused), Err(Error::ForeignHandle));
    Ok(())
}

#[test]
fn levels_names_and_options_are_copied() -> Result<(), Error> {
    let mut original = solver_with(&["produce-unsat-cores"]);
    let text = "(set-option :random-seed 5) (declare-const x Int) (define-fun low () Bool (< x 0))
        (assert (! low :named a)) (push 2) (assert (! (> x 0) :named b)) (check-sat)";
    assert_eq!(script(&mut original, text), "unsat\n");
    let mut copy = original.try_clone()?;
    assert_eq!((copy.levels(), copy.unsat_core()), (2, Err(Error::NoRefutation)));
    let text = "(check-sat) (get-unsat-core) (pop 1) (check-sat) (get-value (low)) (get-option :random-seed)
        (reset) (get-option :random-seed) (get-option :produce-unsat-cores)";
    let replies = std::thread::spawn(move || script(&mut copy, text)).join().unwrap();
    assert_eq!(replies, "unsat\n(a b)\nsat\n((low true))\n5\n0\ntrue\n");
    assert_eq!((original.levels(), original.unsat_core()?), (2, vec!["a".into(), "b".into()]));
    Ok(())
}

struct Forward(Sender<Event>);

impl Observer for Forward {
    fn event(&mut self, event: &Event) {
        self.0.send(event.clone()).unwrap();
    }
}

#[test]
fn the_deadline_is_copied_but_not_the_observer_or_the_interrupter() -> Result<(), Error> {
    let (mut original, (sender, events)) = (solver(), channel());
    original.set_observer(Some(Box::new(Forward(sender))));
    original.interrupter().interrupt();
    assert_eq!(original.try_clone()?.check()?, Answer::Sat);
    assert!(events.try_recv().is_err());
    assert_eq!(original.check()?, Answer::Unknown(Reason::Interrupted));
    original.set_deadline(Some(Instant::now()));
    assert_eq!(original.try_clone()?.check()?, Answer::Unknown(Reason::Timeout));
    Ok(())
}

#[derive(Clone)]
struct Zero {
    can_be_copied: bool,
}

impl Theory for Zero {
    fn check(&mut self, occurrences: &[Occurrence], search: &mut FinalCheck<'_>) -> Result<(), Error> {
        let mut wrong = occurrences.iter().filter(|occurrence| occurrence.result.to_i64() != Some(0));
        wrong.try_for_each(|occurrence| search.lemma(occurrence.term.equals(0)))
    }

    fn value(&self, _: Function, _: &[Value]) -> Value {
        Value::Int(0.into())
    }

    fn boxed_clone(&self) -> Option<Box<dyn Theory>> {
        self.can_be_copied.then(|| Box::new(self.clone()) as _)
    }
}

#[test]
fn a_theory_is_copied_if_it_can_be() -> Result<(), Error> {
    let mut original = solver();
    let f = original.declare_fun("f", &[Sort::INT], Sort::INT)?;
    original.add_theory(&[f], Zero { can_be_copied: true })?;
    assert_eq!(original.check_assuming(f.of(1).equals(1))?, Answer::Unsat);
    let mut copy = original.try_clone()?;
    assert_eq!(copy.check_assuming((f.of(1) + f.of(2)).equals(1))?, Answer::Unsat);
    assert_eq!(copy.solutions(f.of(3))?.collect::<Vec<_>>(), [Ok(vec![Value::Int(0.into())])]);

    let g = copy.declare_fun("g", &[], Sort::INT)?;
    copy.add_theory(&[g], Zero { can_be_copied: false })?;
    assert!(matches!(copy.try_clone(), Err(Error::Refused(_))));
    assert_eq!((copy.check()?, copy.model()?.to_string()), (Answer::Sat, "g = 0".into()));
    Ok(())
}
