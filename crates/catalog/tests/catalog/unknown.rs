//! Not knowing an argument's type never gives an error or a wrong type.

use sql_lsp_catalog::{
    Function, Operator, Type, builtin_function_names, builtin_functions, resolve_types,
};

use crate::{check, functions::call, ty};

#[test]
fn what_every_candidate_agrees_on_is_known() {
    check(
        "
        count | ? => bigint
        length | ? => bigint
        lower | ? => ?
        sum | ? => ?
        split | ? | varchar(1) => array(?)
        substr | varchar(5) | ? => varchar(5)
        round | integer | ? => integer
        date_add | ? | ? | date => date
        date_diff | varchar | date | ? => bigint
        greatest | integer | ? => ?
        transform | ? | 1 -> date => array(date)
        filter | array(integer) | 1 -> ? => array(integer)
        filter | array(integer) | ? => array(integer)
        reduce | array(integer) | integer | 2 -> ? | 1 -> first => ?
        length | ? | ? => no match
        length | array(?) => no match
        strpos | ? | integer => no match
        ",
        call,
    );
}

/// Whether `partial` is `full` with some parts left unknown.
fn agrees(partial: &Type, full: &Type) -> bool {
    match (partial, full) {
        (Type::Unknown, _) => true,
        (Type::Array(partial), Type::Array(full)) => agrees(partial, full),
        (Type::Map(key, value), Type::Map(full_key, full_value)) => {
            agrees(key, full_key) && agrees(value, full_value)
        }
        (Type::Row(partial), Type::Row(full)) => partial
            .iter()
            .zip(full.iter())
            .all(|(a, b)| agrees(&a.ty, &b.ty)),
        _ => partial == full,
    }
}

#[test]
fn forgetting_an_argument_keeps_a_call_valid_and_its_type_true() {
    let pool = "tinyint; integer; bigint; real; double; decimal(10,2); number; char(3); varchar(1); varchar; varbinary; \
                date; time(0); timestamp(6); timestamp(3) with time zone; interval day to second; json; boolean; \
                array(integer); array(double); array(array(date)); map(varchar, double); row(a integer)";
    let pool: Vec<Type> = pool.split("; ").map(ty).collect();
    let operators = [
        Operator::Add,
        Operator::Subtract,
        Operator::Multiply,
        Operator::Divide,
        Operator::Subscript,
    ];
    let names = builtin_function_names()
        .map(builtin_functions)
        .chain(operators.map(Operator::signatures));
    let mut random = fastrand::Rng::with_seed(483);
    let mut checked = 0;
    for candidates in names {
        for function in candidates.iter().cycle().take(candidates.len() * 12) {
            let arguments = plausible_arguments(function, &pool, &mut random);
            let Ok(full) = resolve_types(candidates, &arguments) else {
                continue;
            };
            for index in 0..arguments.len() {
                let mut partial = arguments.clone();
                partial[index] = Type::Unknown;
                let binding = resolve_types(candidates, &partial);
                assert!(
                    binding.is_ok_and(|binding| agrees(&binding.result, &full.result)),
                    "{function} {arguments:?} {index}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 5000, "{checked}");
}

fn plausible_arguments(
    function: &Function,
    pool: &[Type],
    random: &mut fastrand::Rng,
) -> Vec<Type> {
    let count = function.signature.parameters.len() + usize::from(function.signature.variadic);
    let argument = |index| {
        let parameter = function.signature.parameter(index).unwrap();
        let spelling = parameter.to_string();
        let is_related = |ty: &&Type| {
            spelling.starts_with(ty.base_name())
                || sql_lsp_catalog::can_coerce(ty, &parameter.known_type())
        };
        let related: Vec<_> = pool.iter().filter(is_related).collect();
        random
            .choice(related)
            .cloned()
            .unwrap_or_else(|| parameter.known_type())
    };
    (0..count).map(argument).collect()
}
