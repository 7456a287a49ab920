//! The macro behind each shape's list of rules.

/// Declares the rules' files, the enum of the shape's kinds, and `with_rule!(kind, R => ...)`: an
/// exhaustive match in which `R` is the kind's rule, so that hot loops inline it.
macro_rules! kinds {
    ($shape:ident($kind:ident): $($file:ident::$rule:ident,)*) => {
        $(mod $file;)*

        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum $kind {
            $($rule,)*
        }

        #[allow(non_upper_case_globals, reason = "they stand where variants would")]
        impl Kind {
            $(pub const $rule: Kind = Kind::$shape($kind::$rule);)*
        }

        macro_rules! with_rule {
            ($of:expr, $alias:ident => $body:expr) => {
                match $of {
                    $($kind::$rule => {
                        type $alias = $file::$rule;
                        $body
                    })*
                }
            };
        }

        impl $kind {
            pub const ALL: &[Kind] = &[$(Kind::$rule,)*];

            #[inline]
            pub fn about(self) -> &'static About {
                with_rule!(self, R => &R::ABOUT)
            }
        }
    };
}
