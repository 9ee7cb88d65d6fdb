//! Typed options, and the one type of errors.

use std::io::ErrorKind;
use std::time::Duration;

use entente_core::{Channels, Combination, Error, Options, SatEngine, Setting, Solver};

#[test]
fn each_setting_sets_its_option() -> Result<(), Error> {
    use Setting::*;
    for (setting, name, value) in [
        (CheckInterpolants(true), "check-interpolants", "true"),
        (CheckInvariants(true), "check-invariants", "true"),
        (CheckModels(true), "check-models", "true"),
        (CheckProofs(true), "check-proofs", "true"),
        (MemoryLimit(Some(512)), "memory-limit", "512"),
        (MinimalUnsatCores(true), "minimal-unsat-cores", "true"),
        (Mutation(false), "mutation", "false"),
        (ProduceInterpolants(true), "produce-interpolants", "true"),
        (ProduceProofs(true), "produce-proofs", "true"),
        (ProduceUnsatCores(true), "produce-unsat-cores", "true"),
        (RandomSeed(u32::MAX), "random-seed", "4294967295"),
        (TimeLimit(None), "time-limit", "0"),
        (TimeLimit(Some(Duration::ZERO)), "time-limit", "1"),
        (TimeLimit(Some(Duration::from_micros(1001))), "time-limit", "2"),
        (TimeLimit(Some(Duration::MAX)), "time-limit", "4294967295000"),
        (Timing(true), "timing", "true"),
        (WorkLimit(Some(u64::MAX)), "work-limit", "4294967295000"),
    ] {
        assert_eq!(Options::default().with(setting)?.get(name).as_deref(), Some(value), "{setting:?}");
    }
    Ok(())
}

#[test]
fn a_setting_outlives_reset() -> Result<(), Error> {
    let mut solver = Solver::new();
    solver.configure(Setting::Combination(Combination::Delayed))?;
    solver.configure(Setting::SatEngine(SatEngine::Native))?;
    solver.reset();
    assert_eq!(solver.options_of_last_query().get("combination").as_deref(), Some("delayed"));
    Ok(())
}

#[test]
fn the_errors_of_scripts_convert_with_their_messages() {
    let run = |script: &str, room: &mut [u8]| {
        let error = Solver::new().run_script(script.as_bytes(), Channels::new(room)).unwrap_err();
        let (message, error) = (error.to_string(), Error::from(error));
        assert_eq!(error.to_string(), message);
        error
    };
    assert!(matches!(run("\n(assert y)", &mut [0; 200]), Error::Script { line: 2, column: 9, .. }));
    assert!(matches!(run("(check-sat)", &mut []), Error::Output { kind: ErrorKind::WriteZero, .. }));
}
