//! What an editor asks about a file. Nothing here runs a program, or knows of a protocol.
//!
//! [`findings()`] is what `hulk check` reports. The other answers come from an [`Analysis`], which
//! takes the file through every stage of the front end whatever errors it has. All places are
//! byte offsets into [`Source::text`].

mod colors;
mod complete;
mod findings;
mod hover;
mod index;
mod names;
mod navigate;
mod outline;
mod rename;
mod signature;
mod walk;
mod words;

use std::ops::Range;

pub use self::colors::{Colored, Coloring};
pub use self::complete::{Suggested, Suggestion};
pub use self::findings::{Finding, findings};
pub use self::hover::Hover;
pub use self::index::DefinitionKind;
use self::index::Index;
use self::names::Names;
pub use self::outline::Symbol;
pub use self::rename::Refusal;
pub use self::signature::{OpenCall, Signature};
pub use self::words::{highlight, keywords};
use crate::diagnostic::Problem;
use crate::driver::{Checker, Settings};
use crate::expand::Expander;
use crate::options::{Dialect, Options};
use crate::resolve::reserved_functions;
use crate::source::{Source, SourceMap, Span};
use crate::stack::with_large_stack;
use crate::syntax::ast::{Expr, Item, Member, Program};
use crate::syntax::{self, TokenClass, Unit};

/// The tokens and names of one version of a file. A Loose file has only tokens.
pub struct Analysis {
    source: Source,
    options: Options,
    dialect: Dialect,
    /// The tokens and comments, in order.
    pieces: Vec<(Range<usize>, TokenClass)>,
    names: Names,
    outline: Vec<Symbol>,
    /// The errors of every stage, those that follow from another included.
    errors: Vec<Problem>,
    /// Where each expression comes from once the macros are expanded, if there are any.
    expansion: Vec<Span>,
}

impl Analysis {
    /// Analyses `source`. Any text will do.
    pub fn new(source: Source, options: &Options) -> Self {
        let settings = Settings::of(&source, options).unwrap_or_else(|_| Settings::chosen(options));
        let mut analysis = Self {
            source,
            options: options.clone(),
            dialect: settings.dialect,
            pieces: Vec::new(),
            names: Names::default(),
            outline: Vec::new(),
            errors: Vec::new(),
            expansion: Vec::new(),
        };
        if analysis.source.check_size().is_ok() {
            analysis.pieces = highlight(analysis.text(), settings.dialect);
            if settings.dialect != Dialect::Loose {
                with_large_stack(|| analysis.find_names(settings));
            }
        }
        analysis
    }

    fn find_names(&mut self, settings: Settings) {
        let dialect = settings.dialect;
        let mut sources = SourceMap::default();
        let parsed = syntax::parse(self.source.add_to(&mut sources), dialect, Unit::File);
        let (written, mut problems) = (parsed.program, parsed.problems);
        let mut expanded = written.clone();
        let mut expander = Expander::new(dialect, reserved_functions());
        problems.extend(expander.expand(&mut expanded, &mut sources));
        if written.mentions_macros {
            self.expansion = expression_spans(&expanded);
        }
        let mut checker = Checker::new(settings, Unit::File);
        checker.be_exact();
        problems.extend(checker.check(expanded));
        self.errors = problems.into_iter().filter(Problem::is_error).collect();
        self.names = walk::names(&written, Index::build(&checker.signatures(), &sources));
        self.outline = outline::symbols(&written, &self.names);
    }

    fn text(&self) -> &str {
        self.source.text()
    }

    /// The analysis of this file with `replacement` in each of `places`, which are in order.
    fn edited(&self, places: &[Range<usize>], replacement: &str) -> Self {
        let (mut text, mut copied) = (String::with_capacity(self.text().len()), 0);
        for place in places {
            text.extend([&self.text()[copied..place.start], replacement]);
            copied = place.end;
        }
        text.push_str(&self.text()[copied..]);
        Self::new(Source::new(self.source.name(), text), &self.options)
    }

    /// How many tokens and comments start before `offset`.
    fn pieces_before(&self, offset: usize) -> usize {
        self.pieces.partition_point(|(range, _)| range.start < offset)
    }
}

/// The bytes under `span`. An analysis has one file, so its spans are offsets into that.
fn bytes(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

/// The span of every expression in `program`, each before its parts.
fn expression_spans(program: &Program) -> Vec<Span> {
    fn add(expr: &Expr, spans: &mut Vec<Span>) {
        spans.push(expr.span);
        expr.for_each_child(|child| add(child, spans));
    }
    let mut roots = Vec::new();
    for item in &program.items {
        match item {
            Item::Function(function) => roots.push(&function.body),
            Item::Type(declaration) => {
                let parent = declaration.parent.iter();
                roots.extend(parent.flat_map(|parent| &parent.arguments).flatten());
                roots.extend(declaration.members.iter().map(|member| match member {
                    Member::Attribute(attribute) => &attribute.value,
                    Member::Method(method) => &method.body,
                }));
            }
            Item::Expr(expr) => roots.push(expr),
            Item::Protocol(_) | Item::Macro(_) => {}
        }
    }
    let mut spans = Vec::new();
    roots.into_iter().for_each(|root| add(root, &mut spans));
    spans
}
