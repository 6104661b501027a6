//! Every construct, with a tiny program that shows whether a compiler has it.
//!
//! The tiers were settled by reading the course's suite and the language reference.

use super::Tier;
use crate::generate::Feature;

/// Declares [`Construct`] from a table of each one's tier, family, name and example.
macro_rules! constructs {
    ($($variant:ident, $tier:ident, $feature:ident, $name:literal, $($example:expr),+;)*) => {
        /// A small part of the language, which a compiler either has or lacks.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Construct {
            $(#[doc = $name] $variant,)*
        }

        impl Construct {
            /// Every construct, each after those that its example needs.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// What reports call it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Who asks for it.
            pub fn tier(self) -> Tier {
                match self { $(Self::$variant => Tier::$tier,)* }
            }

            /// The family that it belongs to.
            pub fn feature(self) -> Feature {
                match self { $(Self::$variant => Feature::$feature,)* }
            }

            pub(super) fn example_line(self) -> &'static str {
                match self { $(Self::$variant => concat!($($example),+),)* }
            }
        }
    };
}

/// The types that several examples declare.
macro_rules! declare {
    (A) => {
        "type A(n: Number) { f(): Number => 1; }"
    };
    (B) => {
        "type B(n: Number) inherits A(n) { f(): Number => 2; }"
    };
    (Box) => {
        "type Box(n: Number) { size: Number = n; get(): Number => self.size; }"
    };
    (Once) => {
        "type Once(n: Number) { left: Number = n; current(): Number => 7; \
         next(): Boolean { self.left := self.left - 1; self.left > 0; } }"
    };
}

constructs! {
    String, Suite, Minimal, "strings", r#"print("a");"#;
    Arithmetic, Suite, Minimal, "`+`, `-` and `*`", "print(1 + 2 * 3 - 4);";
    Block, Suite, Minimal, "blocks", "{ print(1); print(2); }";
    If, Suite, Minimal, "`if`", "if (true) print(1) else print(2);";
    IfValue, Suite, Minimal, "the value of an `if`", "print(if (false) 1 else 2);";
    Comparison, Suite, Minimal, "`<`, `>`, `==` and `!=`", "if (1 < 2) print(1) else print(2);";
    Let, Suite, Minimal, "`let`", "let a = 1, b = 2 in print(b);";
    Assignment, Suite, Minimal, "`:=`", "let a = 1 in { a := 2; print(a); };";
    Function, Suite, Minimal, "functions", "function f(n: Number): Number { n; } print(f(1));";
    Recursion, Suite, Minimal, "recursion",
        "function f(n: Number): Number { if (n < 1) 0 else n + f(n - 1); } print(f(3));";
    While, Suite, Minimal, "`while`", "let i = 0 in while (i < 2) { print(i); i := i + 1; };";
    Elif, Suite, Minimal, "`elif`", "if (false) print(1) elif (true) print(2) else print(3);";
    OrEqual, Suite, Minimal, "`<=` and `>=`",
        "{ if (1 <= 1) print(1) else print(2); if (1 >= 1) print(1) else print(2); }";
    Not, Suite, Minimal, "`!`", "if (!false) print(1) else print(2);";
    Negation, Suite, Minimal, "unary `-`", "print(-1);";
    Division, Suite, Minimal, "`/`", "print(6 / 2);";
    Remainder, Suite, Minimal, "`%`", "print(7 % 4);";
    Power, Suite, Minimal, "`^`", "print(2 ^ 3);";
    Fraction, Suite, Minimal, "numbers with a point", "print(0.5 + 1.5);";
    Join, Suite, Minimal, "`@` and `@@`", r#"print("a" @ "b" @@ "c");"#;
    StringEquality, Suite, Minimal, "`==` and `!=` on strings",
        r#"if ("a" @ "b" == "ab") print(1) else print(2);"#;
    IfOperand, Suite, Minimal, "an `if` right after an operator", "print(1 + if (true) 2 else 3);";
    Comment, Reference, Minimal, "comments", "print(1); // one";
    Escape, Reference, Minimal, "escapes in strings", r#"print("a\t\"b\"\nc");"#;
    Logic, Reference, Minimal, "`&` and `|`", "if (true & false | true) print(1) else print(2);";
    DoubleStar, Reference, Minimal, "`**`", "print(2 ** 3);";
    JoinedNumber, Reference, Minimal, "`@` or `@@` with a number",
        r#"{ print("a " @ 1); print("b" @@ 2); }"#;
    LeadingNumber, Reference, Minimal, "a number before `@` or `@@`", r#"print(1 @@ "a");"#;
    PrintedBoolean, Reference, Minimal, "printing a Boolean", "{ print(true); print(false); }";
    InlineFunction, Reference, Minimal, "functions with `=>`",
        "function f(n: Number): Number => n; print(f(1));";
    ArrowBlock, Reference, Minimal, "a block after `=>`",
        "function f(n: Number): Number => { n; }; print(f(1));";
    AssignedParameter, Reference, Minimal, "assigning a parameter",
        "function f(n: Number): Number { n := 2; n; } print(f(1));";
    RepeatedName, Reference, Minimal, "a name repeated in one `let`",
        "let a = 1, a = 2 in print(a);";
    SelfVariable, Reference, Minimal, "a variable named `self`", "let self = 1 in print(self);";
    LetValue, Reference, Minimal, "the value of a `let`", "print(let a = 1 in a);";
    AssignmentValue, Reference, Minimal, "the value of `:=`", "let a = 1 in print((a := 2) + 1);";
    BlockValue, Reference, Minimal, "a block inside an expression",
        "print(({ print(1); 2; }) + 3);";
    LoopValue, Reference, Minimal, "the value of a loop",
        "function f(): Number { let i = 0 in while (i < 2) i := i + 1; } print(f());";
    MixedBranches, Reference, Minimal, "branches of different types",
        r#"{ if (true) 1 else "a"; print(1); }"#;
    OptionalSemicolon, Reference, Minimal, "no `;` before or after a `}`",
        "{ { print(1); } print(2) }";

    AnnotatedVariable, Suite, Types, "annotated variables", "let a: Number = 1 in print(a);";
    Root, Suite, Types, "`sqrt`, `sin` and `cos`", "print(sqrt(9) + sin(0) + cos(0));";
    InferredResult, Suite, Types, "results with no annotation",
        "function f(n: Number) { n; } print(f(1));";
    NumberParameter, Suite, Types, "unannotated parameters of arithmetic",
        "function f(n): Number { n + 1; } print(f(1));";
    Logarithm, Reference, Types, "`exp`, `log` and `rand`",
        "print(exp(0) + log(2, 1) + 0 * rand());";
    Constant, Reference, Types, "`PI` and `E`", "if (E < PI) print(1) else print(2);";
    Object, Reference, Types, "the type `Object`",
        r#"let a: Object = 1, b: Object = "b" in print(1);"#;
    PrintedObject, Reference, Types, "printing a number or string held as `Object`",
        r#"let a: Object = 1, b: Object = "b" in { print(a); print(b); };"#;
    UnannotatedParameter, Inference, Types, "unannotated parameters",
        "function f(n, b): Number { if (b) n + 1 else 0; } print(f(1, true));";
    UnannotatedRecursion, Inference, Types, "unannotated results in a recursion",
        "function f(n: Number) { if (n < 1) 0 else n + f(n - 1); } print(f(3));";

    ForRange, Suite, Extras, "`for` over a range", "for (i in range(0, 2)) print(i);";
    RangeValue, Reference, Extras, "a range as a value",
        "let r = range(1, 3) in while (r.next()) print(r.current());";

    Type, Suite, Oop, "types", declare!(Box), "let b = new Box(1) in print(b.get());";
    AttributeAssignment, Suite, Oop, "assigning an attribute",
        "type A(n: Number) { x: Number = n; f(): Number { self.x := 2; self.x; } } let a = ",
        "new A(1) in print(a.f());";
    InferredAttribute, Suite, Oop, "attributes with no annotation",
        "type A(n: Number) { x = n; f(): Number => self.x; } let a = new A(1) in print(a.f());";
    OtherAttribute, Suite, Oop, "another object's attribute",
        "type A(n: Number) { x: Number = n; f(other: A): Number => other.x; } let a = new ",
        "A(1) in print(a.f(new A(2)));";
    Inheritance, Suite, Oop, "`inherits`",
        declare!(A), declare!(B), "let b = new B(0) in print(b.f());";
    Base, Suite, Oop, "`base`",
        declare!(A),
        "type B(n: Number) inherits A(n) { f(): Number => base(); } let b = new B(0) in ",
        "print(b.f());";
    TypeWithoutParameters, Reference, Oop, "types with no parameters",
        "type A { f(): Number => 1; } let a = new A() in print(a.f());";
    InheritedParameters, Reference, Oop, "inherited constructor parameters",
        declare!(Box), "type Crate inherits Box { twice(): Number => 2 * self.get(); }",
        "let c = new Crate(3) in print(c.twice());";
    SharedName, Reference, Oop, "an attribute and a method of one name",
        "type A(n: Number) { x: Number = n; x(): Number => self.x; } let a = new A(1) in ",
        "print(a.x());";
    MethodOfNew, Reference, Oop, "a method call on a `new`", declare!(A), "print(new A(0).f());";
    LaterType, Reference, Oop, "a type that is named above its declaration",
        "function g(a: A): Number { a.f(); }", declare!(A), "print(g(new A(0)));";
    ObjectBranches, Reference, Oop, "branches of related types",
        declare!(A), declare!(B), "let a = if (true) new B(0) else new A(0) in print(a.f());";
    Is, Reference, Oop, "`is`",
        declare!(A), declare!(B), "let a: A = new B(0) in if (a is B) print(1) else print(2);";
    As, Reference, Oop, "`as`",
        declare!(A), declare!(B), "let a: A = new B(0) in print((a as B).f());";
    PlainCast, Reference, Oop, "`is` or `as` with a builtin type",
        "let a: Object = 1 in if (a is Number) print(a as Number) else print(2);";

    Protocol, Suite, Interfaces, "protocols",
        "protocol P { f(): Number; }", declare!(A), "let p: P = new A(0) in print(p.f());";
    Extends, Reference, Interfaces, "`extends`",
        "protocol P { f(): Number; } protocol Q extends P { g(): Number; } type A(n: ",
        "Number) { f(): Number => 1; g(): Number => 2; } let q: Q = new A(0) in ", "print(q.f());";

    ForObject, Suite, Generators, "`for` over an object",
        declare!(Once), "for (x in new Once(2)) print(x);";
    IterableType, Suite, Generators, "`T*`",
        declare!(Once), "function f(xs: Number*): Number { for (x in xs) print(x); 0; }",
        "f(new Once(2));";
    IterableProtocol, Reference, Generators, "the protocol `Iterable`",
        declare!(Once), "let xs: Iterable = new Once(2) in for (x in xs) print(1);";
    Enumerable, Reference, Generators, "`for` over an object with `iter`",
        declare!(Once),
        "type A(n: Number) { iter(): Once => new Once(2); } for (x in new A(0)) print(x);";

    NewVector, Suite, Arrays, "`new T[n]`",
        "let v: Number[] = new Number[2] in { v[1] := 5; print(v[1]); print(v.size()); };";
    VectorInitialiser, Suite, Arrays, "`new T[n]{ i -> … }`",
        "let v: Number[] = new Number[2]{ i -> i + 4 } in print(v[1]);";
    BraceLiteral, Suite, Arrays, "`{…}` literals", "let v: Number[] = {4, 5} in print(v[1]);";
    NestedVector, Suite, Arrays, "vectors of vectors",
        "let v: Number[][] = new Number[][1] in { v[0] := new Number[2]; ",
        "print(v[0].size()); };";
    OtherItems, Reference, Arrays, "vectors of what is no number",
        r#"let v: String[] = new String[1] in { v[0] := "a"; print(v[0]); };"#;
    BracketLiteral, Reference, Arrays, "`[…]` literals", "let v = [4, 5] in print(v[1]);";
    Generator, Reference, Arrays, "`[… | x in …]`",
        "let v = [2 * i | i in range(0, 3)] in print(v[2]);";
    ForVector, Reference, Arrays, "`for` over a vector",
        "let v: Number[] = {4, 5} in for (x in v) print(x);";
    VectorAsIterable, Reference, Arrays, "a vector as a `T*`",
        "function f(xs: Number*): Number { for (x in xs) print(x); 0; } let v: Number[] = ",
        "{4, 5} in f(v);";
    VectorCursor, Reference, Arrays, "a vector's `next` and `current`",
        "let v: Number[] = {4, 5} in while (v.next()) print(v.current());";

    FunctionType, Suite, Lambdas, "function types",
        "function g(f: (Number) -> Number): Number { f(1); } print(1);";
    Lambda, Suite, Lambdas, "`function (…) -> …`",
        "let f: (Number) -> Number = function (x: Number): Number -> x + 1 in print(f(1));";
    Capture, Suite, Lambdas, "lambdas that capture a variable",
        "let a = 2, f: (Number) -> Number = function (x: Number): Number -> x + a in ",
        "print(f(1));";
    OtherSignature, Reference, Lambdas, "lambdas that are no `(Number) -> Number`",
        "let f: (Number, String) -> String = function (x: Number, s: String): String -> s ",
        r#"in print(f(1, "a"));"#;
    ArrowLambda, Reference, Lambdas, "`(…) => …`",
        "let f: (Number) -> Number = (x: Number): Number => x + 1 in print(f(1));";
    AssignedLambda, Reference, Lambdas, "assigning a lambda",
        "let f: (Number) -> Number = function (x: Number): Number -> x + 1 in { f := ",
        "function (x: Number): Number -> x; print(f(1)); };";
    AssignedArrowLambda, Reference, Lambdas, "assigning a `(…) => …`",
        "let f: (Number) -> Number = (x: Number): Number => x + 1 in { f := (x: Number): ",
        "Number => x; print(f(1)); };";
    FunctionValue, Reference, Lambdas, "a named function as a value",
        "function g(x: Number): Number { x; } let f: (Number) -> Number = g in print(f(1));";
    Functor, Reference, Lambdas, "`invoke`",
        "protocol F { invoke(x: Number): Number; } type A(n: Number) { invoke(x: Number): ",
        "Number => x; } let f: F = new A(0) in print(f(1));";

    Define, Suite, Macros, "`define`",
        "define twice(x: Number): Number -> x + x; print(twice(2));";
    Hygiene, Reference, Macros, "a macro's variable with the name of its caller's",
        "define f(x: Number): Number { let a = 1 in a + x; } let a = 10 in print(f(a));";
    Def, Reference, Macros, "`def`", "def twice(x: Number): Number => x + x; print(twice(2));";
    BlockParameter, Reference, Macros, "a macro's `*body`",
        "def twice(n: Number, *body: Object): Object { body; body; } twice(0) { print(1); };";
    SymbolParameter, Reference, Macros, "a macro's `@a`",
        "def clear(@x: Number): Number { x := 0; } let a = 1 in { clear(@a); print(a); };";
    Placeholder, Reference, Macros, "a macro's `$i`",
        "def with($i: Number, *body: Object): Object { let i = 1 in body; } with(k) { ",
        "print(k); };";
    Match, Reference, Macros, "`match`",
        "def left(e: Number): Number { match (e) { case (a: Number + b: Number) => a; ",
        "default => e; }; } print(left(1 + 2));";
}
