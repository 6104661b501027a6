//! Semantic tokens. Keywords and literals are among them, so an editor needs no grammar.

use gen_lsp_types::{
    Position, SemanticToken, SemanticTokenModifiers as Modifier, SemanticTokenTypes as TokenType,
    SemanticTokens, SemanticTokensLegend, SemanticTokensParams,
};
use hulk_core::tooling::{Colored, Coloring, DefinitionKind, TokenClass};

use super::{Document, Editor, Result};

/// A token's type is sent as its place in this list.
const TYPES: [TokenType; 13] = [
    TokenType::Keyword,
    TokenType::Comment,
    TokenType::String,
    TokenType::Number,
    TokenType::Operator,
    TokenType::Function,
    TokenType::Macro,
    TokenType::Class,
    TokenType::Interface,
    TokenType::Method,
    TokenType::Property,
    TokenType::Parameter,
    TokenType::Variable,
];

/// A token's modifiers are sent as a bit for each place in this list.
const MODIFIERS: [Modifier; 2] = [Modifier::Declaration, Modifier::DefaultLibrary];

/// What the numbers in a token stand for.
pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(String::from).into(),
        token_modifiers: MODIFIERS.map(String::from).into(),
    }
}

/// The tokens of the whole file.
pub fn all(
    _: &Editor,
    document: &Document,
    _: SemanticTokensParams,
) -> Result<Option<SemanticTokens>> {
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for Colored { range, coloring } in document.analysis().colors() {
        let Some((token_type, token_modifiers_bitset)) = encode(coloring) else { continue };
        // Not every editor takes a token of several lines.
        let mut offset = range.start;
        for line in document.source.text()[range].split('\n') {
            let place = document.lines.range(offset..offset + line.len());
            offset += line.len() + 1;
            if line.is_empty() {
                continue;
            }
            let origin = if place.start.line == previous.line { previous.character } else { 0 };
            data.push(SemanticToken {
                delta_line: place.start.line - previous.line,
                delta_start: place.start.character - origin,
                length: place.end.character - place.start.character,
                token_type,
                token_modifiers_bitset,
            });
            previous = place.start;
        }
    }
    Ok(Some(SemanticTokens { result_id: None, data }))
}

/// The number of the type, and the bits of the modifiers; or `None` for what has no colour.
fn encode(coloring: Coloring) -> Option<(u32, u32)> {
    let (token_type, modifier) = match coloring {
        Coloring::Declaration(kind) => (name_type(kind), Some(Modifier::Declaration)),
        Coloring::Use(kind) => (name_type(kind), None),
        Coloring::Builtin(kind) => (name_type(kind), Some(Modifier::DefaultLibrary)),
        Coloring::Token(class) => (class_type(class)?, None),
    };
    let number = TYPES.iter().position(|known| *known == token_type)?;
    let bit = MODIFIERS.iter().position(|known| Some(known) == modifier.as_ref());
    Some((number as u32, bit.map_or(0, |bit| 1 << bit)))
}

fn name_type(kind: DefinitionKind) -> TokenType {
    use DefinitionKind::*;
    match kind {
        Function => TokenType::Function,
        Macro => TokenType::Macro,
        Type => TokenType::Class,
        Protocol => TokenType::Interface,
        Method => TokenType::Method,
        Attribute => TokenType::Property,
        Parameter => TokenType::Parameter,
        Variable | Receiver | Constant => TokenType::Variable,
    }
}

fn class_type(class: TokenClass) -> Option<TokenType> {
    match class {
        TokenClass::Keyword => Some(TokenType::Keyword),
        TokenClass::Comment => Some(TokenType::Comment),
        TokenClass::String => Some(TokenType::String),
        TokenClass::Number => Some(TokenType::Number),
        TokenClass::Operator => Some(TokenType::Operator),
        TokenClass::Name | TokenClass::Punctuation | TokenClass::Invalid => None,
    }
}
