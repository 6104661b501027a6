//! A syntax tree of any dialect as a list of labelled nodes, to be printed or drawn.

use std::fmt;
use std::ops::Range;

use crate::source::Span;

/// The nodes of a tree, each before its children. It displays as one indented line for each.
#[derive(Debug, Default)]
pub struct Outline {
    nodes: Vec<Node>,
    /// The positions of the nodes whose children are being added, the outermost first.
    open: Vec<usize>,
}

/// A node of an [`Outline`].
#[derive(Debug)]
pub struct Node {
    /// How many ancestors it has.
    pub depth: usize,
    /// What it is.
    pub label: String,
    /// The bytes of its text, which hold those of its children.
    pub range: Range<usize>,
}

impl Outline {
    /// Every node, each before its children.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Adds a node, whose text is `span` together with that of the nodes that `children` adds.
    pub(crate) fn node(
        &mut self,
        label: impl Into<String>,
        span: Span,
        children: impl FnOnce(&mut Self),
    ) {
        let position = self.nodes.len();
        let range = span.start as usize..span.end as usize;
        self.nodes.push(Node { depth: self.open.len(), label: label.into(), range });
        self.open.push(position);
        children(self);
        self.open.pop();
        if let Some(&parent) = self.open.last() {
            let Range { start, end } = self.nodes[position].range;
            let around = &mut self.nodes[parent].range;
            *around = around.start.min(start)..around.end.max(end);
        }
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |node: &Node| writeln!(formatter, "{}{}", "  ".repeat(node.depth), node.label);
        self.nodes.iter().try_for_each(line)
    }
}
