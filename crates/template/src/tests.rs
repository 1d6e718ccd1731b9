use crate::{Context, Flavor, Source, expand, read};

/// Each variant, with `?` in its holes, or else the error.
fn render(source: &str) -> Result<Vec<String>, String> {
    let template = match read(&source.into(), Flavor::Templated) {
        Source::Template(template) => template,
        Source::Invalid(error) => return Err(error.message),
        _ => return Ok(vec![source.to_owned()]),
    };
    let variants = expand(
        &template,
        Context {
            values: &Default::default(),
            dbt: None,
            is_general: false,
        },
    )
    .map_err(|it| it.message)?;
    let fill = |it: &crate::Expansion| it.fill(source, &vec![Some("?"); it.holes().len()]).0;
    Ok(variants.expansions.iter().map(fill).collect())
}

#[test]
fn values_behave_as_pythons() {
    for (source, expected) in [
        (
            "{{ -7 // 2 }} {{ -7 % 3 }} {{ 7 / 2 }} {{ 2 ** 5 }} {{ none }} {{ 1 == 1.0 }}",
            "-4 2 3.5 32 None True",
        ),
        (
            "{{ ('a', 1) }} {{ ['b', \"it's\"] }} {{ (1,) }} {{ {'k': true} }}",
            "('a', 1) ['b', \"it's\"] (1,) {'k': True}",
        ),
        (
            "{{ ' a_b '.strip().upper().split('_')[::-1] | join('-') }} {{ 'abc'[1:] }}",
            "B-A bc",
        ),
        (
            "{{ '{}.{t}'.format('s', t=1) }} {{ '%s=%d' % ('a', 2) }} {{ '\\d+' }}",
            "s.1 a=2 \\d+",
        ),
        (
            "{% set l = [3] %}{% do l.extend([1, 2]) if l %}{{ l | sort | reject('eq', 2) | list }}",
            "[1, 3]",
        ),
        (
            "{% set d = {'a': 1} %}{% do d.update(b=2) %}{% for k, v in d.items(): %}{{ k * v }}{% endfor %}",
            "abb",
        ),
        (
            "{% set n = namespace(i=0) %}{% for _ in range(3) %}{% set n.i = n.i + 1 %}{% endfor %}{{ n.i }}",
            "3",
        ),
        (
            "{% macro m(a, b=2) %}{{ a }}{{ b }}{{ caller() }}{% endmacro %}{% call m(1) %}x{% endcall %}",
            "12x",
        ),
        (
            "{% set t | upper %}a{% endset %} {{- t }}{% raw %}{{ b }}{% endraw %}",
            "A{{ b }}",
        ),
    ] {
        assert_eq!(render(source), Ok(vec![expected.to_owned()]), "{source}");
    }
}

#[test]
fn what_is_unknown_is_a_hole_in_its_place() {
    let source = "{{ 'a_' ~ x.y(1) ~ '_b' }} {{ 1 | inclause }} {{Start Date}} ${a.b} :c %(d)s {{ \"{{ ds }}!\" }} a::b";
    assert_eq!(render(source).unwrap(), ["a_?_b ? ? ? ? ? ?! a::b"]);
}

#[test]
fn an_unknown_condition_takes_the_same_side_wherever_it_is_written() {
    assert_eq!(
        render("{% if a %}({% endif %}x{% if not a %}.{% else %}){% endif %}").unwrap(),
        ["(x)", "x."]
    );
    assert_eq!(
        render("{% if a %}1{% elif b %}2{% elif c %}3{% else %}4{% endif %}").unwrap(),
        ["1", "4", "2", "3"]
    );
    let many: String = (0..50)
        .map(|n| format!("{{% if a{n} %}}{n}{{% endif %}}"))
        .collect();
    assert_eq!(render(&many).unwrap().len(), 8);
}

#[test]
fn a_run_is_bounded() {
    for (source, cause) in [
        (
            "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
            "steps",
        ),
        ("{{ range(10 ** 12) }}", "steps"),
        (
            "{% set l = [] %}{% do l.append(l) %}{{ l | length }}",
            "steps",
        ),
        ("{{ 'x' * 10 ** 12 }}", "MiB"),
        ("{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}", "deep"),
        (&format!("{{{{ {}1 }}}}", "-".repeat(100_000)), "chains"),
        (
            &format!("{{{{ {}1{} }}}}", "(".repeat(500), ")".repeat(500)),
            "recursion",
        ),
    ] {
        assert!(
            render(source).is_err_and(|message| message.contains(cause)),
            "{source:.80}"
        );
    }
}

#[test]
fn any_text_renders_or_is_refused() {
    let parts = [
        "{{",
        "}}",
        "{%",
        "%}",
        "{#",
        "#}",
        "-",
        " ",
        "'",
        "\"",
        "é",
        "if ",
        "endif",
        "for a in ",
        "endfor",
        "raw",
        "do ",
        "endraw",
        "x",
        ":",
        "${",
        "}",
        "%(",
        ")s",
        "(",
        "[",
        "]",
        "|",
        "\n",
        "\\",
        "1",
        "snapshot",
        "{{ x }}",
    ];
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..5000 {
        let source: String = (0..random.usize(1..12))
            .map(|_| parts[random.usize(..parts.len())])
            .collect();
        assert!(
            render(&source).map_or_else(
                |message| !message.is_empty(),
                |variants| !variants.is_empty()
            ),
            "{source}"
        );
        crate::macros_in(&source)
            .iter()
            .for_each(|it| _ = it.error());
    }
}
