//! An expression in a model file has the value that Python gives it, or it is an error.

use assert_cmd::Command;
use itertools::Itertools;
use minimal_lagrangians::Catalog;
use rand::Rng;

use crate::support::random::{Random, pick, scaled, seeded};
use crate::support::run::{Case, Run, text};

/// A model whose one symbol is the expression's value in angle brackets.
fn showing(expression: &str) -> Case {
    Case::new(&format!("ScalarField('<' + str({expression}) + '>', 1, 0)"))
}

#[track_caller]
fn assert_values(cases: &[(&str, &str)]) {
    for (expression, value) in cases {
        assert_eq!(text(&showing(expression).json("")["fields"][6]["symbol"]), format!("<{value}>"), "{expression}");
    }
}

#[test]
fn sets_and_dictionaries_are_equal_in_any_order() {
    assert_values(&[
        ("{1, 2} == {2, 1}", "True"),
        ("{'a', 'b'} == {'b', 'a'}", "True"),
        ("{1, 2} == {1, 3}", "False"),
        ("{'a': 1, 'b': 2} == {'b': 2, 'a': 1}", "True"),
        ("{'a': 1, 'b': 2} == {'b': 1, 'a': 2}", "False"),
    ]);
}

#[test]
fn equal_values_need_not_be_identical() {
    assert_values(&[("1 is True", "False"), ("1 == True", "True"), ("[] is []", "False"), ("None is None", "True")]);
    showing("1000 is 1000").run("").fails(1, "write == or !=");
}

#[test]
fn a_range_is_no_list() {
    assert_values(&[("range(3) == [0, 1, 2]", "False"), ("list(range(3)) == [0, 1, 2]", "True")]);
}

#[test]
fn int_reads_only_whole_numbers_from_strings() {
    assert_values(&[("int(' -3 ')", "-3"), ("int(3.5)", "3"), ("int(float('3.5'))", "3")]);
    showing("int('3.5')").run("").fails(1, "this is not a whole number");
}

#[test]
fn percent_s_pads_with_spaces() {
    assert_values(&[("'%03s' % 2", "  2"), ("'%03d' % 2", "002")]);
}

#[test]
fn a_set_is_refused_where_its_order_would_show() {
    assert_values(&[
        ("sorted({3, -1, 2})[0]", "-1"),
        ("sum(k * k for k in {3, -1})", "10"),
        ("list({0, 1, 2})[1]", "1"),
        ("list({1, -1})[1]", "-1"),
        ("''.join({'b', 'a'})", "ba"),
    ]);
    showing("list({2, 1})[0]").run("").fails(1, "the order of a set");
}

#[test]
fn a_model_takes_sets_in_their_written_order() {
    let source = "BSMModel('m', {ScalarField(f'S{k}', 1, 2 * k) for k in {2, 1}}, {2, -2})";
    let fields = Case::from_source("m -2", source.into()).json("")["fields"].take();
    assert_eq!([6, 7].map(|place| text(&fields[place]["symbol"])), ["S2", "S1"]);
}

#[test]
fn an_iterator_is_refused_where_python_would_give_other_items() {
    let run = |start: &str| Case::from_source("m", format!("{start}\nBSMModel('m', fields)")).run("");
    let generator = "y = 0\nfields = (ScalarField(s, 1, y) for s in 'S')";
    assert!(run(generator).ok().starts_with(" - ½ M_S² S²\n"));
    run(&format!("{generator}\ny = 2")).fails(1, "a variable of this generator has changed");
    run(&format!("{generator}\ncopy = list(fields)")).fails(1, "this iterator was used before");

    let zipped = |ys: &str| {
        let pairs = format!("y = 0\nys = (y for _ in 'S')\npairs = zip('S', {ys})\ny = 2");
        run(&format!("{pairs}\nfields = [ScalarField(s, 1, k) for s, k in pairs]"))
    };
    assert_eq!(zipped("[y]").ok(), run(generator).ok());
    zipped("ys").fails(1, "a variable of this generator has changed");
}

/// A kind of expression, with forms that are separated by `;`. `§k` stands for an expression of the kind `k`.
struct Kind {
    letter: char,
    leaves: &'static str,
    forms: &'static str,
}

const GRAMMAR: &[Kind] = &[
    Kind {
        letter: 'i',
        leaves: "0; 1; 2; 3; 5; 8; -1; -2; -7; 300; x; x; True",
        forms: "§i + §i; §i - §i; §i * §i; §i // §i; §i % §i; -§i; +§i; abs(§i); int(§n); int(§d); len(§c); len(§s); \
            sum(§c); sum(§c, §i); min(§c); max(§i, §i); §l[§i]; §m[§i]; ord(§s); §i if §b else §i; §i or §i",
    },
    Kind {
        letter: 'n',
        leaves: "0; 1; 2; -3; 0.5; 1.0; -2.5; 0.125; 1e3; Fraction(1, 3); Fraction(-3, 2); Fraction(2); False",
        forms: "§i; §n + §n; §n - §n; §n * §n; §n / §n; §n // §n; §n % §n; §n ** §i; §n ** §n; -§n; abs(§n); \
            float(§n); float(§d); Fraction(§n); Fraction(§d); Fraction(§n, §n); min(§n, §n); max([§n, §n, §n])",
    },
    Kind {
        letter: 'd',
        leaves: "'3'; ' -4 '; '+2'; '007'; '3.5'; '.5'; '2.'; '1e2'; '1/4'; '1/-4'; '1.5/2'; '1_0'; '_1'; '--1'; ''",
        forms: "str(§n); §d + §d",
    },
    Kind {
        letter: 's',
        leaves: "''; 'a'; 'B'; 'ab'; 'a b'; ' a,b '; 'ψ'; 'Σß'; '1'",
        forms: "§s + §s; §s * §i; §s[§i]; §s[§i:]; §s[::§i]; §s.upper(); §s.lower(); str(§n); str(§a); chr(97 + §i); \
            §s.join(§s); §s.join(str(x) for x in §c); §s.split()[§i]; max(§s); §p % §n; §p % §a; '%s%d' % (§a, §n); \
            §f.format(§n); §f.format(§a); '{1}{0}{k}'.format(§s, §i, k=§n); [f'{y}|{y:>4}' for y in [§a]][0]",
    },
    Kind {
        letter: 'p',
        leaves: "'%s'; '%03s'; '%+s'; '%d'; '%+d'; '%03d'; '%3i'; '%f'; '%.1f'; '%+06.2f'; '%.0f'; '%g'; '%d%%'; '%.2d'",
        forms: "'S' + §p",
    },
    Kind {
        letter: 'f',
        leaves: "'{}'; '{0}{0}'; '{}{0}'; '{{{}}}'; '{:d}'; '{:+d}'; '{:03d}'; '{:03}'; '{:3}'; '{:<3}'; '{:*>4}'; \
            '{:<03}'; '{:s}'; '{:.1f}'; '{:+07.2f}'; '{:.0f}'; '{:g}'; '{:+}'",
        forms: "'S' + §f",
    },
    Kind {
        letter: 'b',
        leaves: "True; False",
        forms: "§a == §a; §n == §n; §c == §c; §c != §c; §m == §m; §e == §e; §a is §a; §i is not §n; §a is None; \
            §n < §n; §n <= §n < §n; §s >= §s; §n in §c; §a not in §c; §s in §s; not §a; §b and §b; §b or §b; \
            {§i, 1, 2} == {2, 1, §i}; {1: §i, 2: 0} == {2: 0, 1: §i}; [y == y and y is y for y in [§a]][0]",
    },
    Kind {
        letter: 'l',
        leaves: "[]; [1]; [0, 1, 2]; [2, 1]; [1, True, 1.0]; [3, -1, 2, 0]",
        forms: "[§i, §n]; [*§c, §i]; §l + §l; §l * §i; §l[§i:§i]; §l[§i::§i]; §l[:§i:-1]; list(§c); sorted(§c); \
            [§n for x in §c]; [§i for x in §c if §b]; [x * y for x in §c for y in §c]; sum([§l, §l], []); \
            [a * b for a, b in zip(§c, §c)]; [k + y for k, y in enumerate(§c, §i)]",
    },
    Kind {
        letter: 'e',
        leaves: "set(); {1}; {1, 2}; {2, 1}; {0, 1, 2}; {1, -1}; {8, 1}; {1, 10}",
        forms: "{§i, §i}; {§i, §n, §i}; {*§c}; set(§c); {§i for x in §c}",
    },
    Kind {
        letter: 'm',
        leaves: "{}; {1: 2}; {1: 2, 0: 3}; {0: 3, 1: 2}; {1: 0, True: 1, 1.0: 2}",
        forms: "{§i: §n, §n: §i}; {**§m, §i: §i}; {x: §n for x in §c}; dict(§m); dict(zip(§c, §c)); dict(§m.items())",
    },
    Kind {
        letter: 'c',
        leaves: "(); (1, 2); (0, 1, 2); [0, 1, 2]; range(3); range(0); range(1, 3); {1, 2}",
        forms: "§l; §l; §e; §m; tuple(§c); (§i, §n); range(§i % 9); range(§i % 9, §i % 9, §i); range(5)[§i:]; \
            reversed(§c); §n for x in §c; §m.keys(); §m.values()",
    },
    Kind {
        letter: 'a',
        leaves: "None; True; 0; 1; 1.0; 'a'; ''; (); []; (1, 2); [1, 2]",
        forms: "§i; §n; §n; §s; §s; §s; §b; §b; §b; §l; §l; §e; §m; §c; §a and §a; §a or §a; [§a, §a]; (§a,); \
            §s.split(§s); §m.items(); dict(§m, k=§a); zip(§c, §s); enumerate(§s); \
            [[list(g), list(g)] for g in [§c]]; [list(g) for g in [(x + y for y in §c) for x in §c]]",
    },
];

/// Now and then a part is of another kind than its place asks for, which Python may or may not allow.
fn expression(random: &mut Random, letter: char, depth: usize) -> String {
    let letter = if random.random_bool(0.03) { 'a' } else { letter };
    let kind = GRAMMAR.iter().find(|kind| kind.letter == letter).unwrap();
    let choices = if depth == 0 { kind.leaves } else { kind.forms };
    let mut parts = pick(random, &choices.split("; ").collect_vec()).split('§');
    let mut out = parts.next().unwrap().to_string();
    for part in parts {
        let inner = if random.random_bool(0.7) { depth - 1 } else { 0 };
        out += &expression(random, part.chars().next().unwrap(), inner);
        out += &part[1..];
    }
    format!("({out})")
}

/// For each expression a line, as `support/oracle.py` describes.
fn ask_python(expressions: &[String]) -> Vec<String> {
    let mut python = Command::new("python3");
    python.args(["-X", "utf8", "-c", include_str!("support/oracle.py")]).write_stdin(expressions.join("\n"));
    Run::of(&mut python).ok().lines().map(String::from).collect()
}

/// Whether our value of the expression meets the condition. This goes through the library, to save a process for each.
fn meets(expression: &str, condition: &str) -> Result<bool, String> {
    let source = format!("x = 2\nv = {expression}\nBSMModel('m', [], [int({condition})])");
    let mut catalog = Catalog::new();
    catalog.add_file("test.py", source.as_bytes()).map_err(|error| error.to_string())?;
    Ok(catalog.model("m", Some("1")).is_ok())
}

/// An error in the expression itself, or one that it put off until its value is looked at.
fn is_refusal(error: &str) -> bool {
    ["test.py:2:", "the order of a set", "put list(…) around it where it is made", "takes too long"]
        .iter()
        .any(|words| error.contains(words))
}

#[test]
#[ignore = "needs python3"]
fn random_expressions_have_pythons_value_or_none() {
    let mut random = seeded(11);
    let expressions = (0..scaled(20_000)).map(|k| expression(&mut random, 'a', 2 + k % 3)).unique().collect_vec();
    let (mut valid, mut agreed, mut faults) = (0, 0, Vec::new());
    for (expression, verdict) in expressions.iter().zip_eq(ask_python(&expressions)) {
        match verdict.as_str() {
            "open" => {}
            "raises" => {
                let is_accepted = meets(expression, "True").is_ok();
                faults.extend(is_accepted.then(|| format!("{expression} raises in Python")));
            }
            condition => {
                valid += 1;
                match meets(expression, condition) {
                    Ok(true) => agreed += 1,
                    Err(error) if is_refusal(&error) => {}
                    _ => faults.push(format!("{expression} fails {condition}")),
                }
            }
        }
    }
    println!("{} expressions, {valid} with a value in Python, {agreed} with that value here", expressions.len());
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.iter().take(30).join("\n"));
    assert!(2 * valid > expressions.len() && 10 * agreed > 9 * valid, "too few expressions were compared");
}
