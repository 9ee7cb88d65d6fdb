//! One script in many encodings.

use entente_smtlib::{Command, ErrorKind};

use crate::script::{Script, Trickle};

const TEXT: &str =
    "; “café”\n(declare-const |é\n€| Bool)\n(get-value (|é\n€|)) (echo \"a\nœ\") (assert wrong)";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        '€' => 0x80,
        '“' => 0x93,
        '”' => 0x94,
        'œ' => 0x9c,
        _ => u8::try_from(character).unwrap(),
    };
    text.chars().map(byte).collect()
}

#[test]
fn commands_and_positions_do_not_depend_on_the_encoding() {
    let clean = Script::default().run(TEXT.as_bytes());
    assert!(
        matches!(&clean[..], [Ok(_), Ok(_), Ok(_), Err(error)] if error.position().column == 13),
        "{clean:?}"
    );
    for line_end in ["\n", "\r\n", "\r"] {
        let text = TEXT.replace('\n', line_end);
        let mut files = vec![windows_1252(&text)];
        for text in [format!("\u{feff}{text}"), text] {
            files.extend([utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()]);
        }
        for file in files {
            assert_eq!(Script::default().run(&file[..]), clean, "{file:?}");
            assert_eq!(Script::default().run(Trickle(&file)), clean, "{file:?}");
        }
    }
}

#[test]
fn a_surrogate_pair_may_be_split_between_reads() {
    let file = utf16("(echo \"𝔹\")", u16::to_be_bytes);
    assert_eq!(Script::default().run(Trickle(&file)), [Ok(Command::Echo("𝔹".to_owned()))]);
}

#[test]
fn faulty_utf16_fails_after_what_is_sound() {
    for (ending, cause) in [(&b"("[..], "cut off"), (b"\0\xd8", "cut off"), (b"\0\xdc(\0", "surrogate")] {
        let file = [&utf16("(check-sat)", u16::to_le_bytes), ending].concat();
        let results = Script::default().run(&file[..]);
        let [Ok(Command::CheckSat), Err(error)] = &results[..] else { panic!("{results:?}") };
        assert!(error.kind() == ErrorKind::Io && error.message().contains(cause), "{error}");
    }
}
