//! The rules of the language reference that a compiler must enforce.

use crate::generate::Feature;

/// Declares [`Rule`] from a table of each one's family and of what breaks it.
macro_rules! rules {
    ($($name:ident, $feature:ident, $breach:literal;)*) => {
        /// A check that the language reference plainly asks of every compiler.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Rule {
            $(#[doc = $breach] $name,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// What breaks it, in a few words.
            pub fn breach(self) -> &'static str {
                match self { $(Self::$name => $breach,)* }
            }

            /// The family that it belongs to.
            pub fn feature(self) -> Feature {
                match self { $(Self::$name => Feature::$feature,)* }
            }
        }
    };
}

rules! {
    IfCondition, Minimal, "an `if` whose condition is no Boolean";
    ElifCondition, Minimal, "an `elif` whose condition is no Boolean";
    WhileCondition, Minimal, "a `while` whose condition is no Boolean";
    ArithmeticOperand, Minimal, "arithmetic on what is no number";
    ComparedOperand, Minimal, "an ordering of what is no number";
    LogicalOperand, Minimal, "logic on what is no Boolean";
    Assignment, Minimal, "a variable that is assigned another type";
    FunctionArgument, Minimal, "a function's argument of the wrong type";
    FunctionArity, Minimal, "a function given too few arguments";
    FunctionResult, Minimal, "a function's result of the wrong type";
    LetScope, Minimal, "a variable that is used after its `let`";
    UnknownVariable, Minimal, "a variable that is not declared";
    UnknownFunction, Minimal, "a call of a function that is not declared";
    VariableType, Types, "an annotated variable that starts with another type";
    BuiltinArgument, Types, "a builtin's argument of the wrong type";
    ForScope, Extras, "a variable that is used after its `for`";
    NotIterable, Extras, "a `for` over what is not iterable";
    MethodArgument, Oop, "a method's argument of the wrong type";
    MethodArity, Oop, "a method given too few arguments";
    MethodResult, Oop, "a method's result of the wrong type";
    UnknownMethod, Oop, "a call of a method that the type lacks";
    ConstructorArgument, Oop, "a constructor's argument of the wrong type";
    ConstructorArity, Oop, "a constructor given too few arguments";
    ParentArgument, Oop, "a parent's argument of the wrong type";
    ParentArity, Oop, "a parent given too many arguments";
    BaseArgument, Oop, "an argument of `base` of the wrong type";
    AttributeType, Oop, "an annotated attribute that starts with another type";
    AttributeAssignment, Oop, "an attribute that is assigned another type";
    PrivateAttribute, Oop, "an attribute that is read outside its type";
    ParentAttribute, Oop, "an attribute that is read by a subtype";
    SelfInInitialiser, Oop, "`self` in an attribute's initialiser";
    SelfAssignment, Oop, "an assignment to `self`";
    OverrideParameter, Oop, "an override with a parameter of another type";
    OverrideResult, Oop, "an override with a result of another type";
    OverrideArity, Oop, "an override with another number of parameters";
    AncestorAsDescendant, Oop, "an object where a subtype of its type is required";
    BuiltinParent, Oop, "a type that inherits from `Number`";
    ProtocolMethod, Interfaces, "a type that lacks a method of its protocol";
    ProtocolSignature, Interfaces, "a method that does not fit its protocol";
    Index, Arrays, "an index or a size that is no number";
    ItemAssignment, Arrays, "a vector's item of the wrong type";
    LambdaArgument, Lambdas, "a lambda's argument of the wrong type";
    LambdaResult, Lambdas, "a lambda's result of the wrong type";
}
