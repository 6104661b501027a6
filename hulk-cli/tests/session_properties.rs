//! The REPL reads the corpus's programs as `hulk FILE` does, pasted or typed.

use std::io;

use hulk_core::tooling::{Console, Flow, Record, Repl, TokenClass, highlight};
use hulk_core::{Color, Dialect, ErrorFormat, ErrorKind, Host, Options, Session, Source};

/// The corpus's programs that get to run, with what they show and the options that they need.
fn programs() -> Vec<(Source, Record, Options)> {
    let runs = |file: hulk_corpus::File| {
        let (stem, ending @ ("hulk" | "loose")) = file.path.rsplit_once('.')? else { return None };
        let snapshot = format!("{stem}.snap");
        let snapshot = hulk_corpus::files().find(|file| file.path == snapshot)?;
        let record = Record::from_snapshot(snapshot.bytes)?;
        let mut options = Options::default();
        options.dialect = (ending == "loose").then_some(Dialect::Loose);
        let has_run = [0, ErrorKind::Runtime.exit_status()].contains(&record.status);
        has_run.then_some((Source::decode(file.path, file.bytes).ok()?, record, options))
    };
    let programs: Vec<_> = hulk_corpus::files().filter_map(runs).collect();
    assert!(programs.len() > 200, "only {} programs were found", programs.len());
    programs
}

/// The output and the errors of a new REPL that is fed each of `texts`, and what it then expects.
fn feed(texts: &[&str], options: &Options) -> (String, String, Flow) {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let (format, color) = (ErrorFormat::Course, Color::Never);
    let mut console = Console { output: &mut output, errors: &mut errors, format, color };
    let mut repl = Repl::new(options.clone(), &|_| Err(io::ErrorKind::NotFound.into()));
    let flows: Vec<Flow> =
        texts.iter().map(|text| repl.feed(text, &mut console).unwrap()).collect();
    let text = |bytes| String::from_utf8(bytes).unwrap().replace("\r\n", "\n");
    (text(output), text(errors), flows[flows.len() - 1])
}

/// What `source` prints, and then its value, as `hulk -e` shows them.
fn with_its_value(source: &Source, options: &Options) -> String {
    let mut output = Vec::new();
    let _ = hulk_core::evaluate(source, options, Host::new(&mut output));
    String::from_utf8(output).unwrap().replace("\r\n", "\n")
}

#[test]
fn a_pasted_program_prints_what_its_file_does() {
    let mut faults = Vec::new();
    for (source, file, options) in programs() {
        let (output, errors, flow) = feed(&[source.text()], &options);
        // All that the REPL adds is the program's value.
        let prints_the_same = output == file.output
            || (output.starts_with(&file.output) && output == with_its_value(&source, &options));
        let first_error = errors.lines().find(|line| !line.contains(") WARNING: "));
        let ends_the_same = match first_error.and_then(|line| line.split_once(") RUNTIME: ")) {
            Some((_, message)) => file.errors.contains(message),
            None => first_error.is_none() && file.status == 0,
        };
        if !(prints_the_same && ends_the_same && flow == Flow::Ready) {
            faults.push(format!("{}: {flow:?}\n{output}{errors}", source.name()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The offsets of `text` that are inside a bracket and just after a token, comments aside.
fn places_inside_brackets(text: &str) -> Vec<usize> {
    let (mut places, mut depth) = (Vec::new(), 0);
    for (range, class) in highlight(text, Dialect::Hulk) {
        match &text[range.clone()] {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            // A line can't end between this and its name.
            "$" => continue,
            _ => {}
        }
        places.extend((depth > 0 && class != TokenClass::Comment).then_some(range.end));
    }
    places
}

#[test]
fn inside_a_bracket_the_start_of_a_program_waits_for_more() {
    /// A program up to this long is broken after each token, and any other at its own line ends.
    const SHORT: usize = 300;
    let mut faults = Vec::new();
    for (source, _, options) in programs() {
        let (session, text) = (Session::new(options), source.text());
        let ends_line = |rest: &str| rest.starts_with('\n') || rest.trim_start().starts_with("//");
        for place in places_inside_brackets(text) {
            let (start, rest) = text.split_at(place);
            if (text.len() <= SHORT || ends_line(rest))
                && !session.wants_more(&Source::new("entry", start))
            {
                faults.push(format!("{}: {}", source.name(), start.lines().last().unwrap()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_paste_is_cut_only_where_no_file_could_hold_it() {
    let shows = |texts: &[&str]| feed(texts, &Options::default());
    let prints = |output: &str, flow| (output.to_owned(), String::new(), flow);
    assert_eq!(shows(&["let x = 1;\nx\n:= 5;\n/*\n:quit\n*/"]), prints("5\n", Flow::Ready));
    assert_eq!(shows(&["10 +", "1\n- 2"]), prints("9\n", Flow::Ready));
    assert_eq!(shows(&["1\n  - 3\n2\n3 +"]), prints("-2\n2\n", Flow::Continue));
    assert_eq!(shows(&["let a = 1\nin a;\n:type 1\n:q\n2"]), prints("1\nNumber\n", Flow::Quit));
    let loose = "1\n:reset\n// hulk: dialect=loose\nlet a := 1\n+ 1;\nprint a;";
    assert_eq!(shows(&[loose]), prints("1\n2\n", Flow::Ready));
}

#[test]
fn no_part_of_a_pasted_program_runs_if_it_has_a_syntax_error() {
    let (output, errors, flow) = feed(&["print(1);\nprint(2;\nprint(3);"], &Options::default());
    assert_eq!((&*output, errors.lines().count(), flow), ("", 1, Flow::Ready));
    assert!(errors.starts_with("(2,8) SYNTACTIC"), "{errors}");
}
