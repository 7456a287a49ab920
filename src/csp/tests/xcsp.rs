//! The XCSP3 reader: what each element means, and how bad files are refused.

use super::*;
use crate::csp::input::{ReadError, xcsp};

const XYZ: &str = r#"<var id="x"> -2..2 </var> <var id="y" as="x"/> <var id="z"> 0 1 3 </var>"#;
const GRID: &str = r#"<array id="g" size="[2][2]"> 0..2 </array>"#;

/// The variables are on line 2 and the constraints on line 3.
fn instance(variables: &str, constraints: &str) -> String {
    format!(
        "<instance format=\"XCSP3\" type=\"CSP\">\n<variables>{variables}</variables>\n\
         <constraints>{constraints}</constraints>\n</instance>"
    )
}

fn count(variables: &str, constraints: &str) -> usize {
    let instance = xcsp::read(&instance(variables, constraints))
        .unwrap_or_else(|error| panic!("{constraints}: {error}"));
    instance.problem.count(&Settings::default()).solutions.unwrap() as usize
}

#[track_caller]
fn means(constraints: &str, meaning: impl Fn(i64, i64, i64) -> bool) {
    let all = tuples(&[(-2..=2).collect(), (-2..=2).collect(), vec![0, 1, 3]]);
    assert_eq!(
        count(XYZ, constraints),
        all.iter().filter(|t| meaning(t[0], t[1], t[2])).count(),
        "{constraints}"
    );
}

fn refusal(source: &str) -> ReadError {
    xcsp::read(source).err().unwrap_or_else(|| panic!("accepted: {source}"))
}

#[test]
fn operators_mean_what_they_say() {
    type Meaning = fn(i64, i64, i64) -> bool;
    let cases: [(&str, Meaning); 14] = [
        ("eq(add(x,y,1),mul(2,z))", |x, y, z| x + y + 1 == 2 * z),
        ("lt(sub(x,neg(y)),z)", |x, y, z| x + y < z),
        ("ge(abs(x),sqr(y))", |x, y, _| x.abs() >= y * y),
        ("gt(dist(x,y),z)", |x, y, z| (x - y).abs() > z),
        ("eq(div(z,x),mod(y,2))", |x, y, z| x != 0 && z / x == y % 2),
        ("or(eq(x,0),eq(div(z,x),1))", |x, _, z| x == 0 || z / x == 1),
        ("le(pow(x,z),min(y,max(x,1)))", |x, y, z| x.pow(z as u32) <= y.min(x.max(1))),
        ("ne(x,y,z)", |x, y, z| x != y && y != z && x != z),
        ("eq(x,y,z)", |x, y, z| x == y && y == z),
        ("xor(gt(x,0),gt(y,0),not(eq(z,1)))", |x, y, z| (x > 0) ^ (y > 0) ^ (z != 1)),
        ("and(iff(gt(x,0),gt(y,1)),imp(lt(x,0),eq(z,3)))", |x, y, z| {
            (x > 0) == (y > 1) && (x >= 0 || z == 3)
        }),
        ("eq(z,if(gt(x,1),y,3))", |x, y, z| z == if x > 1 { y } else { 3 }),
        ("and(in(x,set(1,2)),notin(y,set(0)))", |x, y, _| x > 0 && y != 0),
        ("lt(2,1)", |_, _, _| false),
    ];
    for (expression, meaning) in cases {
        means(&format!("<intension> {expression} </intension>"), meaning);
    }
}

#[test]
fn tables_may_have_stars_ranges_and_values_outside_the_domains() {
    let table = |list: &str, kind: &str, tuples: &str| {
        format!("<extension><list>{list}</list><{kind}>{tuples}</{kind}></extension>")
    };
    means(&table("x y z", "supports", "(1,*,3) (0,0,0)(9,9,9)"), |x, y, z| {
        (x, z) == (1, 3) || (x, y, z) == (0, 0, 0)
    });
    means(&table("x z", "conflicts", "(*,3)(1,1)"), |x, _, z| z != 3 && (x, z) != (1, 1));
    means(&table("x", "supports", "-9..-1 2"), |x, _, _| !(0..2).contains(&x));
    means(&table("x x", "supports", "(1,1)(1,2)"), |x, _, _| x == 1);
    means(&table("x y z", "supports", ""), |_, _, _| false);
}

#[test]
fn sums_take_variable_coefficients_and_every_kind_of_condition() {
    let sum = |coefficients: &str, condition: &str| {
        format!(
            "<sum><list>x y</list><coeffs>{coefficients}</coeffs><condition>{condition}</condition>\
             </sum>"
        )
    };
    means(&sum("2 -1", "(le,z)"), |x, y, z| 2 * x - y <= z);
    means(&sum("z x", "(eq,2)"), |x, y, z| x * z + x * y == 2);
    means(&sum("1x2", "(ne,1)"), |x, y, _| x + y != 1);
    means(&sum("1 1", "(in,1..2)"), |x, y, _| (1..=2).contains(&(x + y)));
    means(&sum("1 1", "(notin,1..2)"), |x, y, _| !(1..=2).contains(&(x + y)));
    means(&sum("1 1", "(in,{0,3})"), |x, y, _| x + y == 0 || x + y == 3);
}

#[test]
fn global_constraints_mean_what_they_say() {
    means("<allDifferent> x add(y,1) z </allDifferent>", |x, y, z| {
        x != y + 1 && x != z && y + 1 != z
    });
    means("<allDifferent><list>x z</list><except>0</except></allDifferent>", |x, _, z| {
        x != z || x == 0
    });
    means("<allEqual> x y z </allEqual>", |x, y, z| x == y && y == z);
    means(
        "<ordered><list>x y z</list><lengths>1 0</lengths><operator>lt</operator></ordered>",
        |x, y, z| x + 1 < y && y < z,
    );
    means("<lex><list>x y</list><list>z x</list><operator>gt</operator></lex>", |x, y, z| {
        (x, y) > (z, x)
    });
    means("<instantiation><list>x z</list><values>1 3</values></instantiation>", |x, _, z| {
        (x, z) == (1, 3)
    });
    means("<noOverlap><origins>x y</origins><lengths>2 z</lengths></noOverlap>", |x, y, z| {
        z == 0 || x + 2 <= y || y + z <= x
    });
    assert_eq!(count(GRID, "<allDifferent><matrix>g[][]</matrix></allDifferent>"), 18);
    let ordered = tuples(&vec![vec![0, 1, 2]; 4])
        .into_iter()
        .filter(|g| g[..2] <= g[2..] && (g[0], g[2]) <= (g[1], g[3]));
    assert_eq!(
        count(GRID, "<lex><matrix>g[][]</matrix><operator>le</operator></lex>"),
        ordered.count()
    );
}

#[test]
fn templates_are_filled_from_arguments_and_windows() {
    let sum = "<sum><list>%...</list><condition>(eq,%0)</condition></sum>";
    means(
        &format!("<block><group>{sum}<args>1 x y</args><args>z x</args></group></block>"),
        |x, y, z| x + y == 1 && x == z,
    );
    means("<slide><list>x y z</list><intension>lt(%0,%1)</intension></slide>", |x, y, z| {
        x < y && y < z
    });
    means(
        r#"<slide circular="true"><list>x y z</list><intension>le(%0,%1)</intension></slide>"#,
        |x, y, z| x == y && y == z,
    );
}

#[test]
fn cells_of_an_array_may_have_their_own_domains_or_none() {
    let array = r#"<array id="a" size="[4]"><domain for="a[0] a[2..3]">1..3</domain></array>"#;
    assert_eq!(count(array, "<allDifferent>a[]</allDifferent>"), 6);
    assert_eq!(xcsp::read(&instance(array, "")).unwrap().names, "a[0] a[2] a[3]");
}

#[test]
fn what_is_unsupported_or_malformed_is_refused_by_name_with_its_line() {
    let deep = format!("<intension>{}x{}</intension>", "neg(".repeat(5000), ")".repeat(5000));
    let in_constraints = [
        ("<circuit> x y </circuit>", "<circuit>"),
        ("<group><regular/><args>x</args></group>", "<regular>"),
        ("<allDifferent><list>x</list><list>y</list></allDifferent>", "second <list>"),
        (r#"<intension reifiedBy="z">eq(x,y)</intension>"#, "reifiedBy"),
        ("<intension>card(x)</intension>", "card"),
        ("<intension>eq(x,w)</intension>", "`w`"),
        ("<intension>eq(x,%0)</intension>", "%0"),
        ("<intension>sub(x)</intension>", "operands"),
        ("<intension>eq(x,y</intension>", "never closed"),
        ("<intension>eq(pow(9,pow(9,z)),x)</intension>", "too large"),
        ("<extension><list>x y</list><supports>(1,2)(1)</supports></extension>", "2 values"),
        ("<sum><list>1x99999999999</list><condition>(eq,1)</condition></sum>", "too large"),
        ("<sum></list>", "malformed XML"),
        (&deep, "nested"),
        (&"<block>".repeat(5000), "nested"),
    ];
    let in_variables = [
        (r#"<var id="v"> 0..4000000000 </var>"#, "too many values"),
        (r#"<array id="v" size="[99999][99999][99999][99999][99999]"> 0 1 </array>"#, "too large"),
        (r#"<array id="v" size="[900000]"> 0..999999 </array>"#, "too large"),
        (r#"<var id="v" type="symbolic"> a b </var>"#, "symbolic"),
        (r#"<var id="v"> 0 </var><var id="v"> 0 </var>"#, "twice"),
        (r#"<var id="v"/>"#, "empty"),
    ];
    let cases = in_constraints.iter().map(|(text, named)| (instance(XYZ, text), 3, named));
    for (source, line, named) in
        cases.chain(in_variables.iter().map(|(text, named)| (instance(text, ""), 2, named)))
    {
        let error = refusal(&source);
        assert!(error.line == line && error.message.contains(named), "{named}: {error}");
    }
    assert!(
        refusal("<instance><variables/><objectives/></instance>").message.contains("<objectives>")
    );
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let constraints = "<group><intension>or(lt(%0,%1),eq(mod(%0,2),%2))</intension>\
        <args>g[0][] 1</args></group>\
        <extension><list>g[][1]</list><supports>(0,*)(1,2)</supports></extension>\
        <sum><list>g[0..1][0]</list><coeffs>x 2</coeffs><condition>(in,0..3)</condition></sum>\
        <slide circular=\"true\"><list offset=\"2\">g[][]</list><allDifferent>%0 %1</allDifferent>\
        </slide>\
        <lex><matrix>(x,y)(z,g[1][1])</matrix><operator>le</operator></lex>";
    let source = instance(&format!("{XYZ}{GRID}"), constraints).into_bytes();
    let mut rng = Rng::new(0);
    let mut accepted = 0;
    for _ in 0..6000 {
        let mut damaged = source.clone();
        let (at, len) = (rng.below(source.len() - 8), rng.below(8));
        damaged.splice(
            at..at + rng.below(8),
            source[rng.below(source.len() - 8)..][..len].iter().copied(),
        );
        if let Ok(instance) = xcsp::read(&String::from_utf8_lossy(&damaged)) {
            instance.problem.solve(&Settings { steps: Some(100_000), ..Settings::default() });
            accepted += 1;
        }
    }
    assert!(accepted > 50, "only {accepted} damaged files reached the search");
}
