//! Scenes that use a string again after it was stored or joined.
//!
//! They show a compiler that joins in place, reuses a buffer, or frees a string that is still held.

use super::{Writer, block, names};
use crate::generate::{Construct, Feature};

impl Writer {
    /// Declares a function that joins, and a type that keeps a string if the chapter has types.
    /// Gives a scene that uses them.
    pub(super) fn keepsake_scene(&mut self) -> Option<String> {
        self.may(Construct::Join)?;
        let mut texts = names::TEXTS.to_vec();
        self.random.shuffle(&mut texts);
        let [a, b, c, d, ..] = texts[..] else { return None };
        let wrap = self.fresh(names::FUNCTIONS);
        let mut declarations =
            vec![format!("function {wrap}(s: String): String {{\ns @ \"{a}\";\n}}")];
        let mut bindings = vec![format!("s = \"{b}\" @ \"{c}\"")];
        let mut shown = vec!["s".to_owned()];
        let mut work = vec![];
        let value = self.random.pick(&["s".into(), format!("s @ \"{d}\""), format!("{wrap}(s)")]);
        match self.random.below(3) {
            0 if self.has(Feature::Oop) => {
                let class = self.fresh(names::CLASSES);
                declarations.push(keeper(&class));
                bindings.push(format!("it = new {class}({value})"));
                work.extend(self.random.percent(50).then(|| format!("it.keep(s @@ \"{a}\")")));
                shown.push("it.kept()".into());
            }
            1 if self.has(Feature::Arrays) && self.allows(Construct::OtherItems) => {
                bindings.push("v: String[] = new String[2]".into());
                work.extend([format!("v[0] := {value}"), format!("v[1] := {wrap}(v[0])")]);
                shown.extend(["v[0]".into(), "v[1]".into()]);
            }
            _ => {
                bindings.push(format!("text = {value}"));
                shown.push("text".into());
            }
        }
        work.push(self.random.pick(&[
            format!("s := s @ \"{c}\""),
            format!("print(s @@ \"{c}\")"),
            format!("print({wrap}(s) @ {wrap}(\"{d}\"))"),
        ]));
        work.extend(shown.iter().chain(&shown[..2]).map(|value| format!("print({value})")));
        let scene = format!("let {} in {}", bindings.join(", "), block(&work));
        let known = self.chapter.declarations.len();
        self.chapter.declarations.extend(declarations);
        let is_fit = self.is_fit(&scene);
        if !is_fit {
            self.chapter.declarations.truncate(known);
        }
        is_fit.then_some(scene)
    }
}

fn keeper(class: &str) -> String {
    format!(
        "type {class}(s: String) {{\nheld: String = s;\nkept(): String => self.held;\n\
         keep(s: String): String {{\nself.held := s;\n}}\n}}"
    )
}
