//! Enums whose variants have a stable name in JSON and on the command line.

use core::fmt::{self, Write};

/// Declares an enum with `ALL`, `name` and `from_name`.
macro_rules! named {
    ($(#[$meta:meta])* pub enum $enum:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $enum { $($(#[$doc])* $variant,)* }

        impl $enum {
            /// Every variant, in order.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The stable name, as in JSON.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The variant with this name.
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|variant| variant.name() == name)
            }
        }
    };
}

/// Declares a large enum with `ALL`, whose `Display` is the variant's own name in kebab case.
macro_rules! kebab {
    ($(#[$meta:meta])* pub enum $enum:ident { $($variant:ident)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum { $(#[doc = stringify!($variant)] $variant,)* }

        impl $enum {
            /// Every variant, so that a catalogue of words can prove itself complete while it compiles.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
        }

        impl core::fmt::Display for $enum {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                const NAMES: &[&str] = &[$(stringify!($variant),)*];
                crate::named::write_kebab(NAMES[*self as usize], f)
            }
        }
    };
}

pub(crate) fn write_kebab(camel_case: &str, out: &mut impl Write) -> fmt::Result {
    camel_case.char_indices().try_for_each(|(at, letter)| {
        if at > 0 && letter.is_ascii_uppercase() {
            out.write_char('-')?;
        }
        out.write_char(letter.to_ascii_lowercase())
    })
}
