//! Pairs brackets before parsing, so that look-ahead and recovery can jump over them.

use rustc_hash::FxHashMap;

use crate::source::SourceFile;
use crate::syntax::Unit;
use crate::syntax::token::{Token, TokenKind};

/// Which tokens, by index, are pairs.
pub struct Brackets {
    partners: Vec<Option<u32>>,
    /// For a `{` that is never closed, the token before which its indentation says it ends.
    implied_ends: FxHashMap<usize, usize>,
}

impl Brackets {
    pub fn pair(file: &SourceFile, tokens: &[Token], unit: Unit) -> Self {
        let opens = |token: &Token| {
            isize::from(token.kind == TokenKind::OpenBrace)
                - isize::from(token.kind == TokenKind::CloseBrace)
        };
        let missing_braces = match unit {
            Unit::File => usize::try_from(tokens.iter().map(opens).sum::<isize>()).unwrap_or(0),
            // The rest of an entry may be yet to come.
            Unit::Entry => 0,
        };
        let mut pairing = Pairing {
            brackets: Self {
                partners: vec![None; tokens.len()],
                implied_ends: FxHashMap::default(),
            },
            inner: Vec::new(),
            braces: Vec::new(),
            missing_braces,
            indentation: 0,
        };
        for (index, token) in tokens.iter().enumerate() {
            if pairing.missing_braces > 0
                && let Some(indentation) = indentation(file, token)
            {
                pairing.start_line(index, token.kind, indentation);
            }
            pairing.add(index, tokens);
        }
        pairing.brackets
    }

    /// The other half of the bracket at `index`.
    pub fn partner(&self, index: usize) -> Option<usize> {
        self.partners.get(index).copied().flatten().map(|partner| partner as usize)
    }

    /// The token before which the `}` for the `{` at `index` was most likely forgotten.
    pub fn implied_end(&self, index: usize) -> Option<usize> {
        self.implied_ends.get(&index).copied()
    }
}

struct Pairing {
    brackets: Brackets,
    /// The open `(` and `[` inside the innermost open `{`.
    inner: Vec<usize>,
    braces: Vec<OpenBrace>,
    missing_braces: usize,
    /// That of the current line; kept only while braces are missing.
    indentation: usize,
}

struct OpenBrace {
    index: usize,
    /// The open `(` and `[` around it.
    outer: Vec<usize>,
    /// That of the line that it is on.
    indentation: usize,
    has_indented_line: bool,
}

impl Pairing {
    fn add(&mut self, index: usize, tokens: &[Token]) {
        match tokens[index].kind {
            TokenKind::OpenParenthesis | TokenKind::OpenBracket => self.inner.push(index),
            TokenKind::CloseParenthesis => self.close(index, TokenKind::OpenParenthesis, tokens),
            TokenKind::CloseBracket => self.close(index, TokenKind::OpenBracket, tokens),
            TokenKind::OpenBrace => self.braces.push(OpenBrace {
                index,
                outer: std::mem::take(&mut self.inner),
                indentation: self.indentation,
                has_indented_line: false,
            }),
            TokenKind::CloseBrace => {
                if let Some(brace) = self.braces.pop() {
                    self.inner = brace.outer;
                    self.join(brace.index, index);
                }
            }
            _ => {}
        }
    }

    /// Pairs with one of the two innermost open brackets: in `f([1)`, the `[` is the unclosed one.
    fn close(&mut self, index: usize, opening: TokenKind, tokens: &[Token]) {
        let mut innermost = self.inner.iter().enumerate().rev().take(2);
        if let Some((depth, &open)) = innermost.find(|(_, open)| tokens[**open].kind == opening) {
            self.inner.truncate(depth);
            self.join(open, index);
        }
    }

    fn join(&mut self, open: usize, close: usize) {
        self.brackets.partners[open] = Some(close as u32);
        self.brackets.partners[close] = Some(open as u32);
    }

    /// Gives up on each `{` whose indented lines end here without its `}`.
    fn start_line(&mut self, index: usize, first: TokenKind, indentation: usize) {
        self.indentation = indentation;
        let has_ended = |brace: &mut OpenBrace| {
            let is_inside = indentation > brace.indentation;
            let closes_it = indentation == brace.indentation && first == TokenKind::CloseBrace;
            brace.has_indented_line |= is_inside;
            brace.has_indented_line && !is_inside && !closes_it
        };
        while self.missing_braces > 0
            && let Some(brace) = self.braces.pop_if(has_ended)
        {
            self.missing_braces -= 1;
            self.inner = brace.outer;
            self.brackets.implied_ends.insert(brace.index, index);
        }
    }
}

/// The width of the space before `token`, if it is the first on its line.
fn indentation(file: &SourceFile, token: &Token) -> Option<usize> {
    let before = &file.text[..file.range(token.span).start];
    let (earlier, space) = before.split_at(before.trim_end_matches([' ', '\t']).len());
    let width = space.chars().map(|character| if character == '\t' { 4 } else { 1 }).sum();
    (earlier.is_empty() || earlier.ends_with('\n')).then_some(width)
}
