//! The format that people read: the message, source lines with carets, hints and calls.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use super::place::Place;
use super::resolved::{Details, Frame};
use super::{Color, ErrorKind, Repeats, Severity, escape_controls};

/// A place to underline: the problem's own, or one with a label.
type Mark<'a> = (&'a Place, Option<&'a str>);

pub(super) fn render(details: &Details, color: Color) -> String {
    let title = level(details.severity).primary_title(escape_controls(&details.message));
    let hints = details.hints.iter().map(|hint| {
        let lines: Vec<_> = hint.lines().map(escape_controls).collect();
        Level::HELP.with_name("hint").message(lines.join("\n"))
    });
    let calls = details.trace.iter().map(|frame| Level::NOTE.no_name().message(call(frame)));
    let group = Group::with_title(title)
        .elements(marks_by_line(details).iter().flat_map(|marks| source_line(marks)))
        .elements(hints)
        .elements(calls);
    let renderer = match color {
        Color::Never => Renderer::plain(),
        Color::Always => Renderer::styled(),
    };
    // Excerpts are already trimmed, so the renderer must not trim them again.
    renderer.term_width(usize::from(u16::MAX)).render(&[group])
}

fn level(severity: Severity) -> Level<'static> {
    match severity {
        Severity::Error(ErrorKind::Lexical) => Level::ERROR.with_name("! LEXICAL ERROR"),
        Severity::Error(ErrorKind::Syntax) => Level::ERROR.with_name("! SYNTAX ERROR"),
        Severity::Error(ErrorKind::Semantic) => Level::ERROR.with_name("! SEMANTIC ERROR"),
        Severity::Error(ErrorKind::Runtime) => Level::ERROR.with_name("! RUNTIME ERROR"),
        Severity::Warning => Level::WARNING.with_name("! WARNING"),
    }
}

/// The places of a diagnostic, its own first, with those on one line together.
fn marks_by_line(details: &Details) -> Vec<Vec<Mark<'_>>> {
    let mut lines = vec![vec![(&details.place, None)]];
    for (place, label) in &details.labels {
        let mark = (place, Some(label.as_str()));
        match lines.iter_mut().find(|marks| marks[0].0.shares_line_with(place)) {
            Some(marks) => marks.push(mark),
            None => lines.push(vec![mark]),
        }
    }
    lines
}

/// `file:line:column`, and under it the line with `marks` underlined.
fn source_line<'a>(marks: &[Mark<'a>]) -> Vec<Element<'a>> {
    let (place, _) = marks[0];
    // The origin is given apart because a snippet would count columns in the trimmed line.
    let origin = Origin::path(escape_controls(&place.file));
    let Some(excerpt) = &place.excerpt else { return vec![origin.into()] };
    let annotations = marks.iter().filter_map(|(place, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        Some(kind.span(place.excerpt.as_ref()?.marked.clone()).label(label.map(escape_controls)))
    });
    vec![
        origin.line(place.start.line).char_column(place.start.column).into(),
        Snippet::source(&excerpt.text).line_start(place.start.line).annotations(annotations).into(),
    ]
}

fn call(frame: &Frame) -> String {
    let Frame::Call { function, place, times } = frame else {
        return "and more calls around those".to_owned();
    };
    let times = match times {
        Repeats::Exactly(1) => String::new(),
        Repeats::Exactly(times) => format!(" ({times} times)"),
        Repeats::Endlessly => " (again and again)".to_owned(),
    };
    let Place { file, start, .. } = place;
    escape_controls(&format!(
        "in '{function}', called at {file}:{}:{}{times}",
        start.line, start.column
    ))
}
