use sql_lsp_catalog::{
    Argument, Binding, Function, FunctionKind, Operator, ResolveError, Type, builtin_functions,
    closest_signatures, instance_methods, resolve, resolve_operator, resolve_types, static_methods,
};

use crate::{check, ty};

fn outcome(result: Result<Binding, ResolveError>) -> String {
    match result {
        Ok(binding) => binding.result.to_string(),
        Err(ResolveError::NoMatch) => "no match".into(),
        Err(ResolveError::Ambiguous(_)) => "ambiguous".into(),
        Err(ResolveError::Invalid { code, .. }) => code.into(),
        Err(ResolveError::LambdaArity { expected, .. }) => format!("lambda of {expected}"),
        Err(ResolveError::LambdaBody { argument, .. }) => format!("error in lambda {argument}"),
    }
}

/// A case is a name and its arguments. A lambda is `arity -> body`, and a body is a type, `first` or `sum`.
pub fn call(case: &[&str]) -> String {
    let cells = &case[1..];
    let argument = |cell: &&str| match cell.split_once(" -> ") {
        Some((arity, _)) => Argument::Lambda {
            arity: arity.parse().unwrap(),
        },
        None => ty(cell).into(),
    };
    let mut asked = Vec::new();
    let mut body = |index: usize, parameters: &[Type]| {
        let question = (index, parameters.to_vec());
        assert!(
            !asked.contains(&question),
            "a body is typed twice with the same parameters"
        );
        asked.push(question);
        match cells[index].split_once(" -> ")?.1 {
            "first" => Some(parameters[0].clone()),
            "sum" => resolve_operator(Operator::Add, parameters)
                .ok()
                .map(|binding| binding.result),
            body => Some(ty(body)),
        }
    };
    outcome(resolve(
        builtin_functions(case[0]),
        &cells.iter().map(argument).collect::<Vec<_>>(),
        &mut body,
    ))
}

#[test]
fn overloads_and_formulas() {
    check(
        "
        SUM | integer => bigint
        sum | decimal(10,2) => decimal(38,2)
        round | decimal(10,2) => decimal(9,0)
        substr | char(3) | integer => varchar(3)
        substr | varbinary | integer => varbinary
        replace | varchar(20) | varchar(1) | varchar(2) => varchar(62)
        regexp_replace | varchar | varchar(1) | varchar => varchar
        concat | char(3) | char(3) => char(6)
        concat | char(65536) | char(3) => type-not-found
        concat | array(integer) | double => array(double)
        concat => ambiguous
        greatest | integer | decimal(10,2) | unknown => decimal(12,2)
        greatest | json | json => no match
        date_format | date | varchar => varchar
        map_from_entries | array(row(a integer, b date)) => map(integer, date)
        array_join | array(array(integer)) | varchar => operator-not-found
        row::fields | unknown => no match
        length | integer => no match
        length | unknown => bigint
        abs | unknown => tinyint
        ",
        call,
    );
}

#[test]
fn lambdas() {
    check(
        "
        transform | array(integer) | 1 -> date => array(date)
        transform | array(integer) | 2 -> date => lambda of 1
        filter | array(integer) | 1 -> unknown => no match
        abs | 1 -> integer => no match
        reduce | array(bigint) | integer | 2 -> sum | 1 -> first => bigint
        reduce | array(integer) | bigint | 2 -> integer | 1 -> first => no match
        reduce | array(decimal(2,1)) | decimal(1,1) | 2 -> sum | 1 -> first => generic-internal-error
        reduce | array(date) | integer | 2 -> sum | 1 -> first => error in lambda 2
        regexp_replace | varchar(5) | varchar(1) | 1 -> varchar(3) => varchar
        ",
        call,
    );
}

#[test]
fn operators() {
    check(
        "
        * | decimal(10,2) | integer => decimal(20,2)
        / | decimal(38,0) | decimal(10,2) => decimal(38,6)
        + | timestamp(0) | interval day to second => timestamp(3)
        + | date | integer => no match
        + | unknown | unknown => ambiguous
        < | map(bigint, double) | map(bigint, double) => no match
        [] | map(varchar(2), integer) | varchar => integer
        ",
        |case| {
            use Operator::*;
            let operators = [
                ("*", Multiply),
                ("/", Divide),
                ("+", Add),
                ("<", LessThan),
                ("[]", Subscript),
            ];
            let (_, operator) = operators
                .into_iter()
                .find(|(symbol, _)| *symbol == case[0])
                .unwrap();
            outcome(resolve_operator(operator, &[ty(case[1]), ty(case[2])]))
        },
    );
}

#[test]
fn a_binding_says_what_arguments_coerce_to() {
    let binding = resolve_operator(Operator::Equal, &[Type::Date, ty("timestamp(6)")]).unwrap();
    assert_eq!(
        *binding.parameters,
        [ty("timestamp(6)"), ty("timestamp(6)")]
    );
}

#[test]
fn part_of_a_name_s_signatures_is_not_mistaken_for_all() {
    let all = builtin_functions("length");
    assert_eq!(outcome(resolve_types(all, &[Type::VARCHAR])), "bigint");
    assert_eq!(
        outcome(resolve_types(&all[..1], &[Type::VARCHAR])),
        "no match"
    );
}

#[test]
fn methods() {
    let text = ty("varchar(4)");
    assert_eq!(
        outcome(resolve_types(instance_methods(&text, "UPPER"), &[text])),
        "varchar(4)"
    );
    assert_eq!(
        outcome(resolve_types(
            static_methods("varchar", "chr"),
            &[Type::Integer]
        )),
        "varchar(1)"
    );
}

#[test]
fn a_declared_function_coerces_its_arguments() {
    let parameters = vec![(Some("n".into()), Type::Bigint)];
    let function = Function::declared(
        "twice",
        parameters,
        Type::Double,
        FunctionKind::Scalar,
        true,
    );
    assert_eq!(function.to_string(), "twice(n bigint) -> double");
    assert_eq!(
        *resolve_types(&[function], &[Type::Integer])
            .unwrap()
            .parameters,
        [Type::Bigint]
    );
}

#[test]
fn signatures_from_text() {
    check(
        "
        Pick(items array(T), bigint) -> T where T: comparable; aggregate => pick(items array(T), bigint) -> T
        pad(varchar(x), ?...) -> varchar(u) where u = x + 2 => pad(varchar(x), ?...) -> varchar(u)
        f(bigint) -> T => the result uses `T`, which no parameter gives
        f(bigint) -> varchar(n) => the result uses `n`, which no parameter gives
        f(string) -> bigint => there is no type `string`
        f(decimal(99, 0)) -> bigint => a decimal has 1 to 38 digits, not 99
        f(bigint) => expected `->` at the end
        f(T) -> T where U: row => the signature has no variable `U`
        f => a signature looks like `name(varchar, bigint) -> double`
        ",
        |case| case[0].parse::<Function>().map_or_else(|error| error.message, |function| function.to_string()),
    );
}

#[test]
fn the_closest_signature_comes_first() {
    let arguments = [Type::Integer, Type::Bigint, ty("timestamp(6)")].map(Argument::Value);
    let closest = closest_signatures(builtin_functions("date_add"), &arguments);
    assert_eq!(
        closest[0].to_string(),
        "date_add(varchar(x), bigint, timestamp(p)) -> timestamp(p)"
    );
}
