//! Scores, tables and plots of a race whose figures are given.

use entente_benches::race::cactus::Cactus;
use entente_benches::race::score::Group;
use entente_benches::race::{Results, table, tsv};

fn results() -> Results {
    let text = "file\ta|b\t<c&d>\te\nx/p/1\t0.95\t3.95\t20\nx/q/<2>\t20\t20\t20\ny/3\t1\t20\t2\n";
    tsv::read(text.as_bytes(), 10.0).unwrap()
}

#[test]
fn an_unsolved_file_costs_twice_the_limit() {
    let results = results();
    let group = Group::new(&results, |entry| entry.group(1) == "x");
    assert_eq!((group.files(), group.solved(0), group.solved(2)), (2, 1, 0));
    let expected = [(group.par2(0), 20.95), (group.par2_ratio(0).unwrap(), 20.95 / 23.95)];
    assert!(expected.iter().all(|(figure, value)| (figure - value).abs() < 1e-9));
    assert!((group.mean_ratio(0).unwrap() - 0.5).abs() < 1e-9);
}

#[test]
fn groups_are_folders() {
    let results = results();
    assert_eq!(results.entries.iter().map(|entry| entry.group(2)).collect::<Vec<_>>(), ["x/p", "x/q", "y"]);
}

#[test]
fn memory_shares_count_ties_and_survive_a_file() {
    let mut results = results();
    for (entry, peaks) in results.entries.iter_mut().zip([[1, 2, 1], [2, 2, 1], [3, 2, 1]]) {
        entry.runs.iter_mut().zip(peaks).for_each(|(run, peak)| run.peak_bytes = Some(peak));
    }
    assert_eq!(Group::new(&results, |_| true).memory_share(0, 1), Some(2.0 / 3.0));
    let mut text = Vec::new();
    tsv::write(&results, &mut text).unwrap();
    assert_eq!(tsv::read(&text[..], 1.0).unwrap(), results);
}

#[test]
fn names_are_escaped() {
    let mut results = results();
    results.entries[0].file = "<1>".to_owned();
    let svg = Cactus { results: &results, title: "R&D" }.to_string();
    assert!(["&lt;c&amp;d&gt;", "&lt;1&gt;", "R&amp;D"].iter().all(|name| svg.contains(name)));
    assert!(table::render(&results, 1).contains("a\\|b"));
}

#[test]
fn malformed_tables_are_refused() {
    for text in ["", "file\ta\n", "name\ta\nx\t1\n", "file\ta\nx\n", "file\ta\nx\tNaN\n", "file\ta\nx\t60\n"]
    {
        assert!(tsv::read(text.as_bytes(), 10.0).is_err(), "{text:?}");
    }
}
