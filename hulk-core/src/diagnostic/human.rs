//! The format that people read: the message, source lines with carets, hints and calls.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use super::place::Place;
use super::resolved::{Details, Frame};
use super::{Color, ErrorKind, Repeats, Severity, escape_controls};

/// A control character, so that no text of the user's holds it once it is escaped.
const END_OF_PLACE: char = '\u{9c}';

/// A place to underline: the problem's own, or one with a label.
type Mark<'a> = (&'a Place, Option<&'a str>);

pub(super) fn render(details: &Details, color: Color) -> String {
    let title = level(details.severity).primary_title(escape_controls(&details.message));
    let hints = details.hints.iter().map(|hint| {
        let lines: Vec<_> = hint.lines().map(escape_controls).collect();
        Level::HELP.with_name("hint").message(lines.join("\n"))
    });
    let calls = details.trace.iter().map(|frame| Level::NOTE.no_name().message(call(frame)));
    let lines = marks_by_line(details);
    let group = Group::with_title(title)
        .elements(lines.iter().map(|marks| source_line(marks)))
        .elements(hints)
        .elements(calls);
    let renderer = match color {
        Color::Never => Renderer::plain(),
        Color::Always => Renderer::styled(),
    };
    // Excerpts are already trimmed, so the renderer must not trim them again.
    drop_counted_positions(&renderer.term_width(usize::from(u16::MAX)).render(&[group]))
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
fn source_line<'a>(marks: &[Mark<'a>]) -> Element<'a> {
    let (place, _) = marks[0];
    let Some(excerpt) = &place.excerpt else {
        return Origin::path(escape_controls(&place.file)).into();
    };
    let annotations = marks.iter().filter_map(|(place, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        Some(kind.span(place.excerpt.as_ref()?.marked.clone()).label(label.map(escape_controls)))
    });
    Snippet::source(&excerpt.text)
        .path(format!("{}{END_OF_PLACE}", escape_controls(&place.to_string())))
        .line_start(place.start.line)
        .annotations(annotations)
        .into()
}

/// Removes the `:line:column` that the renderer adds to each path. It counts them in the excerpt,
/// which may be trimmed or escaped, so the path that it gets already has the true ones.
fn drop_counted_positions(text: &str) -> String {
    let mut pieces = text.split(END_OF_PLACE);
    let first = pieces.next();
    let is_position = |character: char| character == ':' || character.is_ascii_digit();
    first.into_iter().chain(pieces.map(|piece| piece.trim_start_matches(is_position))).collect()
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
    escape_controls(&format!("in '{function}', called at {place}{times}"))
}
