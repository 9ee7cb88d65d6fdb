//! A caller of the reader that keeps levels as a solver would, and solves nothing.

use std::io::{self, Read};

use entente_logic::{Budget, Language, LanguageMark, TermId};
use entente_smtlib::{Command, Declarations, Environment, Error, Reader, print};

pub const DECLARATIONS: &str = "
    (declare-sort U 0) (declare-const u U) (declare-fun f (U Real) U)
    (declare-const p Bool) (declare-const q Bool) (declare-const i Int) (declare-const j Int)
    (declare-const x Real) (declare-const a (Array Int Real))
    (declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T)))))))
    (declare-const l (List Int))";

/// Hands over one byte at a time.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[derive(Default)]
pub struct Script {
    pub environment: Environment,
    pub language: Language,
    /// The depth before each `push`, and the language then.
    marks: Vec<(u64, LanguageMark)>,
}

impl Script {
    pub fn after(text: &str) -> Self {
        let mut script = Self::default();
        script.commands(text);
        script
    }

    pub fn run(&mut self, input: impl Read) -> Vec<Result<Command, Error>> {
        let (mut reader, budget, mut results) = (Reader::new(input), Budget::unlimited(), Vec::new());
        while let Some(result) =
            reader.next_command(&mut self.environment, &mut self.language, &budget).transpose()
        {
            if let Ok(command) = &result {
                self.carry_out(command);
            }
            results.push(result);
        }
        results
    }

    fn carry_out(&mut self, command: &Command) {
        match *command {
            Command::SetLogic { logic: Some(logic), .. } => self.environment.set_logic(logic),
            Command::Push(count) => {
                let depth = self.environment.depth();
                if self.environment.push(count).is_ok() && count > 0 {
                    self.marks.push((depth, self.language.mark()));
                }
            }
            Command::Pop(count @ 1..) => {
                let Ok(declarations) = self.environment.pop(count) else { return };
                let depth = self.environment.depth();
                let last = self.marks.partition_point(|mark| mark.0 <= depth) - 1;
                if declarations == Declarations::Forgotten {
                    self.language.truncate(self.marks[last].1);
                }
                self.marks.truncate(last + usize::from(self.marks[last].0 < depth));
            }
            _ => {}
        }
    }

    #[track_caller]
    pub fn commands(&mut self, text: &str) -> Vec<Command> {
        self.run(text.as_bytes()).into_iter().collect::<Result<_, _>>().unwrap()
    }

    /// The one error that `text` gives.
    #[track_caller]
    pub fn error(&mut self, text: &str) -> Error {
        let mut errors: Vec<Error> = self.run(text.as_bytes()).into_iter().filter_map(Result::err).collect();
        assert_eq!(errors.len(), 1, "{text}: {errors:?}");
        errors.remove(0)
    }

    #[track_caller]
    pub fn term(&mut self, text: &str) -> TermId {
        match &self.commands(&format!("(get-value ({text}))"))[..] {
            [Command::GetValue(terms)] => terms[0].term,
            other => panic!("{other:?}"),
        }
    }

    pub fn show(&self, term: TermId) -> String {
        print::term(&self.language.signature, &self.language.terms, term)
    }
}
