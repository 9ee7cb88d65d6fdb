//! Where replies go, and when.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use entente_core::{Channels, RunError};

use crate::{lines, script, solver};

/// A sink that can be looked at while the solver has it. It keeps each write apart.
#[derive(Default)]
struct Writes(RefCell<Vec<String>>);

impl Write for &Writes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().push(String::from_utf8_lossy(bytes).into_owned());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_file_is_no_channel_unless_the_caller_provides_for_it() {
    let replies =
        script("(set-option :regular-output-channel \"out.txt\") (get-option :regular-output-channel)");
    assert_eq!(replies, ["unsupported", "\"stdout\""]);
}

#[test]
fn both_channels_can_be_redirected() {
    let text = r#"(echo "1") (set-option :regular-output-channel "log") (echo "2")
        (set-option :regular-output-channel "stderr") (echo "3")
        (set-option :diagnostic-output-channel "stdout") (get-cubes) (reset) (echo "4")"#;
    let (mut output, mut diagnostics, file) = (Vec::new(), Vec::new(), Writes::default());
    let open = |name: &str| if name == "log" { Ok(&file) } else { Err(io::ErrorKind::NotFound.into()) };
    let channels = Channels::new(&mut output).with_diagnostics(&mut diagnostics).with_files(open);
    solver().run_script(text.as_bytes(), channels).unwrap();
    assert_eq!(lines(&output), ["\"1\"", "; line 3 column 58: get-cubes is not supported", "\"4\""]);
    assert_eq!(file.0.take(), ["\"2\"\n"]);
    assert_eq!(lines(&diagnostics), ["\"3\"", "unsupported"]);
}

#[test]
fn a_dialogue_has_one_line_for_each_reply_though_the_channels_are_joined() {
    let replies =
        crate::dialogue("(set-option :diagnostic-output-channel \"stdout\") (get-cubes) (check-sat)");
    assert_eq!(replies, ["unsupported", "sat"]);
}

#[test]
fn replies_are_flushed_before_a_query_and_a_read_but_not_one_by_one() {
    struct Client<'a>(&'a Writes);
    impl Read for Client<'_> {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            assert_eq!(*self.0.0.borrow(), ["success\nsuccess\n", "sat\nsuccess\n"]);
            Ok(0)
        }
    }
    let writes = Writes::default();
    let input = b"(set-option :print-success true) (push 1) (check-sat) (pop 1)".chain(Client(&writes));
    solver().run_dialogue(input, Channels::new(&writes)).unwrap();
}

#[test]
fn a_full_sink_ends_the_run() {
    let endless = b"(check-sat)".chain(io::repeat(b' '));
    let result = solver().run_dialogue(endless, Channels::new(&mut [0_u8; 2][..]));
    assert!(matches!(result, Err(RunError::Output(_))), "{result:?}");
}
