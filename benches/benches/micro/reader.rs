//! The reader, from text to sorted terms.

use divan::Bencher;
use divan::counter::BytesCount;
use entente_benches::scaling::generate;
use entente_logic::{Budget, Language};
use entente_smtlib::{Environment, Reader};

#[divan::bench]
fn declarations_and_assertions(bencher: Bencher) {
    let (mut text, budget) = (Vec::new(), Budget::unlimited());
    generate::declarations(&mut text, 1_000_000, 0).unwrap();
    bencher.counter(BytesCount::of_slice(&text)).bench_local(|| {
        let (mut environment, mut language) = (Environment::default(), Language::default());
        let mut reader = Reader::new(&text[..]);
        while reader.next_command(&mut environment, &mut language, &budget).unwrap().is_some() {}
        (environment, language)
    });
}
