//! `set-option` and `get-option`.

use entente_core::Options;

use crate::{dialogue, script};

#[test]
fn every_row_of_the_table_is_an_option_of_scripts() {
    for row in Options::TABLE {
        let (name, value) = (row.name, Options::default().get(row.name).unwrap());
        assert_eq!(script(&format!("(set-option :{name} {value}) (get-option :{name})")), [value]);
    }
}

#[test]
fn the_standard_switches_are_remembered() {
    for name in ["models", "assignments", "assertions", "unsat-cores", "unsat-assumptions"] {
        let get = format!("(get-option :produce-{name})");
        assert_eq!(script(&format!("{get} (set-option :produce-{name} true) {get}")), ["false", "true"]);
    }
}

#[test]
fn limits_have_the_spellings_of_the_peers() {
    for (theirs, ours) in [
        ("timeout", "time-limit"),
        ("tlimit-per", "time-limit"),
        ("rlimit", "work-limit"),
        ("reproducible-resource-limit", "work-limit"),
    ] {
        let replies =
            script(&format!("(set-option :{theirs} 4294967295) (get-option :{ours}) (get-option :{theirs})"));
        assert_eq!(replies, ["4294967295"; 2]);
    }
}

#[test]
fn a_wrong_value_is_an_error_and_the_old_one_stays() {
    let replies = dialogue(
        "(set-option :verbosity 2) (set-option :verbosity loud) (set-option :print-success 1) (set-option :timeout)
         (set-option :regular-output-channel 5) (push 1) (set-option :global-declarations true)
         (get-option :verbosity) (get-option :global-declarations)",
    );
    assert_eq!(replies, ["error", "error", "error", "error", "error", "2", "false"]);
}
