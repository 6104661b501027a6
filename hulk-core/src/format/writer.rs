//! Copies tokens and comments, in order, into a document for the `pretty` crate.
//!
//! The layout rules say only "the next token" and what may stand between tokens. Comments are
//! handled here, so no rule has to think of them.

use std::collections::VecDeque;
use std::fmt;

use pretty::{Arena, Doc, DocAllocator, DocBuilder};

use super::comments::{self, Comment, Placement};
use super::{COLUMNS, INDENT};
use crate::source::{SourceFile, Span};
use crate::syntax::{Lexed, Token, TokenKind};

type Document<'a> = DocBuilder<'a, Arena<'a>>;

/// What stands between two tokens. A comment can turn any of them into a line break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// A space. A break that a comment forces is indented, as a continuation.
    Space,
    /// A space. A break that a comment forces is not indented: the one in `} else`.
    LevelSpace,
    /// A space, or a line break if the enclosing group does not fit on one line.
    SpaceOrBreak,
    /// Nothing, or a line break if the enclosing group does not fit on one line.
    MaybeBreak,
    /// A line break, and a blank line if the author left any.
    Break,
}

pub struct Writer<'a> {
    arena: &'a Arena<'a>,
    file: &'a SourceFile,
    tokens: Vec<Token>,
    /// The index of the next token.
    position: usize,
    /// The comments that are still to be written.
    comments: VecDeque<Comment>,
    /// The document so far. A group or an indented part takes its pieces off the end.
    pieces: Vec<Document<'a>>,
    /// The end of the last token or comment written, in the source.
    written_to: u32,
    /// Whether the last thing written was a comment that ends its line.
    must_break: bool,
}

impl<'a> Writer<'a> {
    pub fn new(arena: &'a Arena<'a>, file: &'a SourceFile, lexed: Lexed) -> Self {
        Self {
            arena,
            file,
            comments: comments::place(file, &lexed.tokens, &lexed.comments),
            tokens: lexed.tokens,
            position: 0,
            pieces: Vec::new(),
            written_to: file.start,
            must_break: false,
        }
    }

    /// Writes the document, and the comments after the last token, to `output`.
    pub fn finish(mut self, output: &mut impl fmt::Write) -> fmt::Result {
        assert!(self.at(TokenKind::End), "the layout rules write every token");
        self.own_line_comments();
        if self.pieces.is_empty() {
            return Ok(());
        }
        self.take_pieces(0).render_fmt(COLUMNS, output)?;
        output.write_char('\n')
    }

    /// The token `distance` places ahead.
    pub fn peek(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn at(&self, kind: TokenKind) -> bool {
        self.peek(0).kind == kind
    }

    /// Whether the next token lies inside `span`.
    pub fn is_within(&self, span: Span) -> bool {
        !self.at(TokenKind::End) && self.peek(0).span.start < span.end
    }

    /// Whether the last token was of this kind.
    pub fn follows(&self, kind: TokenKind) -> bool {
        self.tokens[..self.position].last().is_some_and(|last| last.kind == kind)
    }

    /// Whether a comment is still to be written before the text at `span`.
    pub fn has_comment_before(&self, span: Span) -> bool {
        self.comments.front().is_some_and(|comment| comment.span.start < span.start)
    }

    /// Whether a comment has been written since the last token.
    pub fn follows_comment(&self) -> bool {
        self.written_to > self.tokens[self.position.saturating_sub(1)].span.end
    }

    /// Whether a comment stands on its own line before the next token, or ends the last one's.
    pub fn comment_forces_break(&self) -> bool {
        self.must_break || self.next_comment(Placement::OwnLine).is_some()
    }

    /// Writes the next token, with the comments that share its line.
    pub fn token(&mut self) {
        if self.comment_forces_break() {
            self.indented(|writer| writer.gap(Gap::MaybeBreak));
        }
        while let Some(comment) = self.next_comment(Placement::Leading) {
            self.comment(comment);
            self.text(" ");
        }
        let span = self.peek(0).span;
        self.text(self.source(span));
        (self.written_to, self.position) = (span.end, self.position + 1);
        while let Some(comment) = self.next_comment(Placement::Trailing) {
            self.weightless(" ");
            self.comment(comment);
        }
    }

    /// Writes the next token if it is of this kind.
    pub fn token_if(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.token();
        }
        found
    }

    /// Writes a space and the next token.
    pub fn spaced_token(&mut self) {
        self.gap(Gap::Space);
        self.token();
    }

    /// Writes `gap`, and the comments that have lines of their own there. They are written now so
    /// that they don't break a group that starts with the next token.
    pub fn gap(&mut self, gap: Gap) {
        match gap {
            Gap::Space if self.comment_forces_break() => {
                self.indented(|writer| writer.gap(Gap::LevelSpace));
            }
            _ if gap == Gap::Break || self.comment_forces_break() => {
                let has_comments = self.next_comment(Placement::OwnLine).is_some();
                self.own_line_comments();
                self.line_break(self.peek(0).span, gap == Gap::Break || has_comments);
            }
            Gap::Space | Gap::LevelSpace => self.text(" "),
            Gap::SpaceOrBreak => self.pieces.push(self.arena.line()),
            Gap::MaybeBreak | Gap::Break => self.pieces.push(self.arena.line_()),
        }
    }

    /// Writes the comments on lines of their own before the next token, with no break after them.
    /// Before a closing bracket this is called by itself, to indent them as the contents are.
    pub fn own_line_comments(&mut self) {
        let mut starts_line = true;
        while let Some(comment) = self.next_comment(Placement::OwnLine) {
            if starts_line {
                self.line_break(comment.span, true);
            } else {
                self.text(" ");
            }
            self.comment(comment);
            starts_line = comment.ends_line;
        }
    }

    /// Writes `contents` on one line if they fit, and else with every one of their own breaks.
    pub fn group(&mut self, contents: impl FnOnce(&mut Self)) {
        let group = self.collect(contents).group();
        self.pieces.push(group);
    }

    /// Writes `contents` with their line breaks one level deeper.
    pub fn indented(&mut self, contents: impl FnOnce(&mut Self)) {
        let indented = self.collect(contents).nest(INDENT);
        self.pieces.push(indented);
    }

    fn collect(&mut self, contents: impl FnOnce(&mut Self)) -> Document<'a> {
        let start = self.pieces.len();
        contents(self);
        self.take_pieces(start)
    }

    /// Joins from the right, so that the renderer reaches the first piece in one step.
    fn take_pieces(&mut self, start: usize) -> Document<'a> {
        self.pieces.drain(start..).rfold(self.arena.nil(), |rest, piece| piece.append(rest))
    }

    /// Starts a line for the text at `next`. A blank line is kept, except just inside a bracket.
    fn line_break(&mut self, next: Span, may_be_blank: bool) {
        self.must_break = false;
        if self.pieces.is_empty() && self.position == 0 {
            return;
        }
        let next_start =
            self.next_comment(Placement::Leading).map_or(next, |first| first.span).start;
        let between = self.source(Span::new(self.written_to, next_start));
        let last = self.tokens[self.position.saturating_sub(1)];
        let follows_opening = last.kind.is_opening() && !self.wrote_own_line_comment(last);
        let precedes_closing = self.peek(0).kind.is_closing() && next == self.peek(0).span;
        if may_be_blank
            && !follows_opening
            && !precedes_closing
            && between.matches('\n').nth(1).is_some()
        {
            self.pieces.push(self.newline().nest(isize::MIN));
        }
        self.pieces.push(self.newline());
    }

    /// Whether a comment on a line of its own has been written since `last`.
    fn wrote_own_line_comment(&self, last: Token) -> bool {
        self.source(Span::new(last.span.end, self.written_to)).contains('\n')
    }

    /// The renderer indents a line as whatever comes first on it, so an empty text holds the place.
    fn newline(&self) -> Document<'a> {
        self.arena.hardline().append(DocBuilder(self.arena, Doc::BorrowedText("").into()))
    }

    fn next_comment(&self, placement: Placement) -> Option<Comment> {
        let comment = *self.comments.front()?;
        (comment.next_token == self.position && comment.placement == placement).then_some(comment)
    }

    /// Writes the next comment. The later lines of a `/* … */` keep their own indentation.
    fn comment(&mut self, comment: Comment) {
        for (index, line) in self.source(comment.span).lines().enumerate() {
            if index > 0 {
                self.pieces.push(self.newline().nest(isize::MIN));
            }
            match comment.placement {
                Placement::Trailing => self.weightless(line.trim_end()),
                Placement::OwnLine | Placement::Leading => self.text(line.trim_end()),
            }
        }
        self.comments.pop_front();
        (self.written_to, self.must_break) = (comment.span.end, comment.ends_line);
    }

    fn source(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    fn text(&mut self, text: &'a str) {
        self.pieces.push(self.arena.text(text));
    }

    /// Text that takes no columns: a remark at the end of a line should not break the code.
    fn weightless(&mut self, text: &'a str) {
        let text = self.arena.alloc(Doc::BorrowedText(text));
        self.pieces.push(DocBuilder(self.arena, Doc::RenderLen(0, text).into()));
    }
}
