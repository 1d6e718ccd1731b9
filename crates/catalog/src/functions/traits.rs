//! What is true of a built-in function beyond its types. Trino reports none of it: `data/regenerate.py` lists it, and
//! writes it into each signature as a flag.

macro_rules! traits {
    ($($(#[$doc:meta])* $variant:ident $flag:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Trait {
            $($(#[$doc])* $variant,)*
        }

        impl Trait {
            pub(super) fn from_flag(flag: &str) -> Option<Trait> {
                match flag {
                    $($flag => Some(Trait::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

traits! {
    /// It has a result for every argument.
    Total "total",
    /// It has one unless its first argument has a time zone.
    TotalWithoutZone "total_without_zone",
    /// It has one if its first argument is a real or a double.
    TotalOnFloats "total_on_floats",
    /// An aggregate or window function whose result is never NULL.
    NeverNull "never_null",
    /// It takes `IGNORE NULLS` and `RESPECT NULLS`.
    TakesNullTreatment "takes_null_treatment",
    /// Its window needs an `ORDER BY`.
    NeedsOrder "needs_order",
    /// It works on the whole partition.
    TakesNoFrame "takes_no_frame",
    /// It numbers the rows of a partition from 1, so an upper bound on it limits them.
    NumbersRows "numbers_rows",
    /// An aggregate that gives the same with and without `DISTINCT`.
    IgnoresDuplicates "ignores_duplicates",
    /// It counts or adds up, so one such divided by another is a ratio.
    Tallies "tallies",
    /// It drops the fraction.
    RoundsDown "rounds_down",
    /// On a 256-bit integer it gives the same type.
    KeepsWidth "keeps_width",
    /// It treats a lambda that gives NULL as one that gives false.
    KeepsOnlyTrue "keeps_only_true",
    /// It makes a timestamp that is rarely at midnight.
    GivesTimeOfDay "gives_time_of_day",
    /// Its second argument is a pattern such as `%Y-%m-%d`.
    MysqlFormat "mysql_format",
    /// Its second argument is a pattern such as `yyyy-MM-dd`.
    JodaFormat "joda_format",
}

impl Trait {
    pub(super) fn bit(self) -> u32 {
        1 << self as u32
    }

    /// Whether the built-in function of this name has it, in all its signatures.
    pub fn holds_for(self, name: &str) -> bool {
        let signatures = super::builtin_functions(name);
        !signatures.is_empty() && signatures.iter().all(|function| function.has(self))
    }
}

#[cfg(test)]
mod tests {
    use super::Trait;

    #[test]
    fn an_alias_has_the_traits_of_its_function() {
        assert!(Trait::Total.holds_for("ceil"));
        assert!(!Trait::Total.holds_for("split_part"));
    }

    #[test]
    fn a_function_that_is_not_built_in_has_none() {
        assert!(!Trait::Total.holds_for("own_function"));
    }
}
