//! The parts of the language that a generated program may use.

/// A family of the course's suite, or a tier of constructs beyond it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// Every program has this one.
    Minimal,
    /// Annotations on plain variables, and builtin functions.
    Types,
    /// `for` over a range.
    Extras,
    /// Types and inheritance.
    Oop,
    /// Protocols.
    Interfaces,
    /// Types that `for` can walk.
    Generators,
    /// Vectors.
    Arrays,
    /// Functions as values.
    Lambdas,
    /// Macros.
    Macros,
    /// The forms of the other families that the reference shows and the suite never uses.
    Reference,
    /// What takes inference, which the reference lets a compiler refuse. No generated program does.
    Inference,
}

impl Feature {
    /// Every feature.
    pub const ALL: [Self; 11] = [
        Self::Minimal,
        Self::Types,
        Self::Extras,
        Self::Oop,
        Self::Interfaces,
        Self::Generators,
        Self::Arrays,
        Self::Lambdas,
        Self::Macros,
        Self::Reference,
        Self::Inference,
    ];

    /// Whether it is a family, rather than a tier.
    pub fn is_family(self) -> bool {
        !matches!(self, Self::Reference | Self::Inference)
    }

    /// What users call it: for a family, the name of its folder in the suite.
    pub fn name(self) -> &'static str {
        match self {
            Self::Minimal => "minimal",
            Self::Types => "types",
            Self::Extras => "extras",
            Self::Oop => "oop",
            Self::Interfaces => "interfaces",
            Self::Generators => "generators",
            Self::Arrays => "arrays",
            Self::Lambdas => "lambdas",
            Self::Macros => "macros",
            Self::Reference => "reference",
            Self::Inference => "inference",
        }
    }

    /// What it adds to a program, in one line.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Minimal => "operators, let, :=, if, blocks, while and functions (always on)",
            Self::Types => "annotations on plain variables, and sqrt",
            Self::Extras => "for over a range",
            Self::Oop => "types, inheritance and base",
            Self::Interfaces => "protocols, and types that conform to them",
            Self::Generators => "types with next and current, for over them, and Number*",
            Self::Arrays => "new T[n], {a, b}, indexing and size",
            Self::Lambdas => "function (x) -> …, closures and function types",
            Self::Macros => "define",
            Self::Reference => "what only the reference has: &, |, is, as, [a, b], (x) => …, def",
            Self::Inference => "unannotated parameters, which a compiler may refuse",
        }
    }
}
