//! The IR as text, for `hulk dump ir`.

impl std::fmt::Display for super::Program {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{self:#?}")
    }
}
