//! The line of an error, as a person is shown it.

use entente_core::{Channels, Solver};

fn shown(script: &str) -> String {
    let mut diagnostics = Vec::new();
    let channels = Channels::new(std::io::sink()).with_diagnostics(&mut diagnostics).with_source_lines(true);
    Solver::new().run_dialogue(script.as_bytes(), channels).unwrap();
    String::from_utf8(diagnostics).unwrap()
}

#[test]
fn the_caret_stands_under_the_cause() {
    assert_eq!(
        shown(
            "\u{feff}(declare-const count Int)\r\n\t(echo \"漢\")\t(assert (> cuont 0)) ; \x1b[2J\r\n(pop 1)"
        ),
        "; 2 | (echo \"漢\") (assert (> cuont 0)) ; \\u{1b}[2J\n\
         ;   |                        ^ unknown symbol `cuont`; did you mean `count`?\n\
         ; 3 | (pop 1)\n\
         ;   | ^ cannot pop 1 when the number of pushed levels is 0\n"
    );
}

#[test]
fn a_line_is_found_far_into_the_input_and_cut_to_size() {
    for separator in [" ", "\r\n"] {
        let filler = format!("(set-info :a |é|){separator}").repeat(200_000);
        let shown = shown(&format!("{filler}(assert wrong){filler}"));
        let [line, caret] = shown.lines().collect::<Vec<_>>()[..] else { panic!("{shown}") };
        let (before, _) = line.split_once("wrong").unwrap();
        assert!(caret.find('^') == Some(before.chars().count()) && line.len() < 140, "{shown}");
    }
}

#[test]
fn a_line_that_is_forgotten_is_not_shown() {
    assert_eq!(shown(&format!("(assert (not {}1))", "\n".repeat(3 << 20))), "");
}

#[test]
fn the_nearest_name_is_found_among_many() {
    let others: String = (0..20_000).map(|index| format!("(declare-const x{index} Int)\n")).collect();
    assert!(shown(&format!("(declare-const first Bool) {others} (assert frist)")).contains("mean `first`?"));
}
