//! A program means the same however an editor saved it, and its errors are safe to show.

use hulk_core::tooling::format_source;
use hulk_core::{Color, ErrorFormat, ErrorKind, Host, Options, Outcome, Source};

const PROGRAM: &str =
    "// hulk: float=64\n// ¿Qué año es?\nlet año = 1 / 3 in {\n    print(\"ñandú € \" @ año);\n}\n";
const OUTPUT: &str = "ñandú € 0.3333333333333333\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// `text` in every encoding, with every line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let in_every_encoding = |line_end| {
        let text = text.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        [
            text.chars().map(|c| if c == '€' { 0x80 } else { u8::try_from(c).unwrap() }).collect(),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            marked.into_bytes(),
            text.into_bytes(),
        ]
    };
    ["\n", "\r\n", "\r"].into_iter().flat_map(in_every_encoding).collect()
}

fn decode(bytes: &[u8]) -> Source {
    Source::decode("saved.hulk", bytes).unwrap()
}

fn errors(source: &Source, format: ErrorFormat) -> String {
    hulk_core::check(source, &Options::default()).render(format, Color::Never)
}

#[test]
fn every_saving_runs_the_same() {
    let spaced = PROGRAM.replace("    ", "\t").replace(" = ", "\u{a0}=\u{a0}");
    for bytes in [PROGRAM, PROGRAM.trim_end(), &spaced].into_iter().flat_map(savings) {
        let mut output = Vec::new();
        let outcome = hulk_core::run(&decode(&bytes), &Options::default(), Host::new(&mut output));
        assert_eq!(outcome.exit_status(), 0, "{bytes:?}");
        assert_eq!(String::from_utf8(output).unwrap(), OUTPUT, "{bytes:?}");
    }
}

#[test]
fn every_saving_has_its_errors_in_the_same_place() {
    for bytes in savings("// añil\nprint(\"ñu\" @ );\n") {
        let expected = "(2,13) SYNTACTIC: Missing expression after '@'.\n";
        assert_eq!(errors(&decode(&bytes), ErrorFormat::Course), expected, "{bytes:?}");
    }
}

#[test]
fn formatting_keeps_the_encoding_and_the_line_ends() {
    for (untidy, tidy) in savings(&PROGRAM.replace("    ", " ")).into_iter().zip(savings(PROGRAM)) {
        assert_eq!(format_source(&decode(&untidy)).unwrap().unwrap().bytes, tidy);
    }
}

#[test]
fn what_is_not_text_gets_one_short_message() {
    let without_zeros: Vec<u8> = (1..=255).cycle().take(4_000).collect();
    let files: [&[u8]; 4] =
        [b"\x7fELF\x02\x01\x01\0\0\0", &without_zeros, b"\xff\xfep\0r", b"\xef\xbb\xbf\"\xf1\""];
    for bytes in files {
        assert_eq!(
            Source::decode("a.out", bytes).unwrap_err().to_string(),
            "! LEXICAL ERROR: The file is not text in UTF-8, UTF-16 or Windows-1252.\n--> a.out"
        );
    }
}

#[test]
fn controls_never_reach_the_terminal() {
    let source = Source::new("\u{1b}[2J\n.hulk", "print(\"\u{7}\u{9c}\u{202e}\" \u{1b} 1);");
    for format in [ErrorFormat::Human, ErrorFormat::Course] {
        let text = errors(&source, format);
        assert!(text.contains("'\\u{1b}' is not valid token."), "{text}");
        assert!(
            !text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{text}"
        );
    }
    assert!(errors(&source, ErrorFormat::Human).contains(" --> \\u{1b}[2J\\n.hulk:1:13\n"));
}

#[test]
fn a_long_line_is_trimmed_and_keeps_its_column() {
    let source = Source::new("long", format!("print({0}~{0}1);", "1 + ".repeat(10_000)));
    let text = errors(&source, ErrorFormat::Human);
    assert!(text.contains(" --> long:1:40007\n"), "{text}");
    assert!(text.lines().all(|line| line.len() < 100), "{text}");
}

#[test]
fn json_has_one_object_a_line() {
    let source = Source::new("two \"quoted\".hulk", "print(1 +);\nprint(2;");
    let report = hulk_core::check(&source, &Options::default());
    assert_eq!(report.error_kind(), Some(ErrorKind::Syntax));
    let text = report.render(ErrorFormat::Json, Color::Always);
    let objects: Vec<serde_json::Value> =
        text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(objects.len(), 2);
    assert_eq!(objects[1]["file"], source.name());
    assert_eq!((&objects[1]["line"], &objects[1]["column"]), (&2.into(), &8.into()));
    assert_eq!(objects[1]["hints"][0], "Write: print(2);");
    assert_eq!(objects[1]["labels"][0]["column"], 6);
}

#[test]
fn loose_reads_the_same_accents_and_spaces() {
    let text = "let an\u{303}o\u{a0}:=\u{200b}1; print año;\u{1a}";
    let mut output = Vec::new();
    let source = Source::new("saved.loose", text);
    let outcome = hulk_core::run(&source, &Options::default(), Host::new(&mut output));
    assert_eq!((outcome.exit_status(), &output[..]), (0, &b"1\n"[..]));
}

#[test]
fn a_huge_name_is_cut_short_in_messages() {
    let long = "a".repeat(100_000);
    let programs = [
        ("a.hulk", format!("print({long});")),
        ("a.hulk", format!("type {long} {{}} new {long}() + 1;")),
        ("a.hulk", format!("function {long}(v) => v[0] + {long}([]); {long}([1]);")),
        ("a.loose", format!("let {long} := {long};")),
        ("a.loose", format!("print {long} 1;")),
        ("a.loose", format!("print 1{long};")),
    ];
    for (name, text) in programs {
        let source = Source::new(name, text);
        let outcome = hulk_core::run(&source, &Options::default(), Host::new(&mut Vec::new()));
        let Outcome::Failed(report) = outcome else { panic!("{outcome:?}") };
        let shown = report.to_string();
        assert!(shown.contains("a…") && shown.len() < 2_000, "{shown:.2000}");
    }
}
