//! The README and the pages under `docs/`, against the binary.
//!
//! | Block | What is checked |
//! |---|---|
//! | `console` | Each `$ entente …` prints the lines below it, on both streams together |
//! | `smt2` | The script prints the `text` block that comes next; without one, it runs with no error |
//! | `sh` | Each line that begins with `entente` succeeds, up to a `>` |
//!
//! In a shown output `…` stands for any text. Commands run in an empty folder but for `examples/`.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use entente_core::Options;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use tempfile::TempDir;

use crate::process::BINARY;

#[derive(Default)]
struct Page {
    path: PathBuf,
    /// The language and the text of each fenced block.
    blocks: Vec<(String, String)>,
    links: Vec<String>,
    anchors: Vec<String>,
    /// The words of the inline code in the first column of any table.
    listed: Vec<String>,
}

impl Page {
    fn read(path: PathBuf) -> Self {
        let source = fs::read_to_string(&path).unwrap();
        let (mut page, mut text, mut column) = (Self { path, ..Self::default() }, String::new(), None);
        for event in Parser::new_ext(&source, pulldown_cmark::Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let language = if let CodeBlockKind::Fenced(name) = kind { name } else { "".into() };
                    page.blocks.push((language.to_string(), String::new()));
                    text.clear();
                }
                Event::End(TagEnd::CodeBlock) => page.blocks.last_mut().unwrap().1 = text.clone(),
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.to_string());
                }
                Event::Start(Tag::TableRow) => column = Some(0),
                Event::End(TagEnd::TableCell) => column = column.map(|column| column + 1),
                Event::Code(code) if column == Some(0) => {
                    page.listed.extend(code.split([' ', '=']).map(str::to_owned));
                }
                Event::Text(more) | Event::Code(more) => text += &more,
                _ => {}
            }
        }
        page
    }

    fn blocks_in<'a>(&'a self, language: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
        let blocks = self.blocks.iter().enumerate().filter(move |(_, block)| block.0 == language);
        blocks.map(|(place, block)| (place, &*block.1))
    }
}

fn anchor(heading: &str) -> String {
    heading.to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

fn pages() -> Vec<Page> {
    let docs = files_in("docs").filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    docs.chain([root().join("README.md")]).map(Page::read).collect()
}

/// Where commands run, so that what they write stays out of the checkout.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let examples = folder.path().join("examples");
        fs::create_dir(&examples).unwrap();
        for example in files_in("examples") {
            fs::copy(&example, examples.join(example.file_name().unwrap())).unwrap();
        }
        Self(folder)
    }

    /// Whether a command succeeds, and what a terminal would show of it.
    fn run(&self, line: &str) -> (bool, String) {
        let mut words = line.split_whitespace().take_while(|&word| word != ">" && word != "#");
        assert_eq!(words.next(), Some("entente"), "cannot check `{line}`");
        let screen = self.0.path().join("screen");
        let file = File::create(&screen).unwrap();
        let mut command = Command::new(BINARY);
        command.args(words).current_dir(self.0.path()).env_remove("RUST_LOG").stdin(Stdio::null());
        let status = command.stdout(file.try_clone().unwrap()).stderr(file).status().unwrap();
        (status.success(), fs::read_to_string(screen).unwrap())
    }
}

fn fits(output: &str, shown: &str) -> bool {
    let Some((start, rest)) = shown.split_once('…') else { return output == shown };
    let (middle, end) = rest.rsplit_once('…').unwrap_or(("", rest));
    let inside = output.strip_prefix(start).and_then(|output| output.strip_suffix(end));
    middle.split('…').fold(inside, |left, piece| Some(left?.split_once(piece)?.1)).is_some()
}

#[test]
fn commands_print_what_is_shown() {
    let (desk, mut count) = (Desk::new(), 0);
    for page in pages() {
        for (_, block) in page.blocks_in("console") {
            for session in format!("\n{}", block.trim_end()).split("\n$ ").skip(1) {
                let session = format!("{session}\n");
                let (line, shown) = session.split_once('\n').unwrap();
                let output = desk.run(line).1;
                assert!(fits(&output, shown), "{:?}: `{line}` prints\n{output}", page.path);
                count += 1;
            }
        }
        let lines = page.blocks_in("sh").flat_map(|(_, block)| block.lines());
        for line in lines.filter(|line| line.starts_with("entente ")) {
            let (has_succeeded, output) = desk.run(line);
            assert!(has_succeeded, "{:?}: `{line}` prints\n{output}", page.path);
        }
    }
    assert!(count > 5);
}

#[test]
fn scripts_print_what_is_shown() {
    let (desk, mut count) = (Desk::new(), 0);
    for page in pages() {
        for (place, script) in page.blocks_in("smt2") {
            fs::write(desk.0.path().join("script.smt2"), script).unwrap();
            let (has_succeeded, output) = desk.run("entente script.smt2");
            let shown = page.blocks.get(place + 1).filter(|block| block.0 == "text");
            let is_right = shown.map_or(has_succeeded, |shown| fits(&output, &shown.1));
            assert!(is_right, "{:?}:\n{script}prints\n{output}", page.path);
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn relative_links_lead_somewhere() {
    for page in pages() {
        for link in page.links.iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let has_anchor = || Page::read(target.clone()).anchors.iter().any(|own| own == anchor);
            assert!(target.exists() && (anchor.is_empty() || has_anchor()), "{:?}: {link}", page.path);
        }
    }
}

#[test]
fn the_readme_leads_to_every_page() {
    let mut pages = pages();
    let readme = pages.pop().unwrap();
    for page in pages {
        let link = format!("docs/{}", page.path.file_name().unwrap().display());
        assert!(readme.links.contains(&link), "{link}");
    }
}

#[test]
fn the_tables_have_every_flag_and_no_other() {
    let (desk, listed) = (Desk::new(), Page::read(root().join("docs/command-line.md")).listed);
    let help = desk.run("entente --help").1 + &desk.run("entente compare --help").1;
    for flag in help.split([' ', '[', '\n']).filter(|word| word.starts_with("--")) {
        assert!(listed.iter().any(|word| word == flag), "{flag} is not in the manual");
    }
    for flag in listed.iter().filter(|word| word.starts_with("--") && !word.ends_with('-')) {
        let is_known = |command| !desk.run(&format!("{command} {flag}")).1.contains("unexpected argument");
        assert!(is_known("entente") || is_known("entente compare"), "{flag} is only in the manual");
    }
}

#[test]
fn the_table_of_options_has_all_but_those_for_tuning() {
    let listed = Page::read(root().join("docs/smtlib.md")).listed;
    for option in Options::TABLE.iter().filter(|option| !option.name.contains('.')) {
        assert!(listed.contains(&format!(":{}", option.name)), "{} is not in the manual", option.name);
    }
}
