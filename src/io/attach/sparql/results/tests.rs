use super::*;

const JSON: &str = r#"{"before": [{}], "results": {"distinct": false, "bindings": [
  {"x": {"type": "uri", "value": "http://x/a b"}, "y": null},
  {"x": {"value": "nodeID://b1", "type": "bnode"}},
  {"x": {"type": "literal", "xml:lang": "en-GB", "value": " a<\r\n "}},
  {"x": {"type": "literal", "value": " ", "extra": {"value": "no"}}},
  {"x": {"type": "typed-literal", "datatype": "http://x/t?a&b", "value": ""}}
], "ordered": true}, "head": {"vars": ["x"]}, "meta": {"results": {"bindings": []}}}"#;

const XML: &str = r#"<?xml version="1.0"?>
<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="x"/></head><results>
  <result><binding name="x"><uri> http://x/a b </uri></binding></result>
  <result><binding name="x"><bnode>nodeID://b1</bnode></binding></result>
  <result><binding name="x"><literal xml:lang="en-GB"> <![CDATA[a]]>&lt;&#13;
 </literal></binding></result>
  <result><binding name="x"><literal> </literal></binding></result>
  <result><binding name="x"><literal datatype="http://x/t?a&amp;b"/></binding></result>
</results><meta><result/></meta></sparql>"#;

fn names(format: Format, reply: &str) -> Result<Vec<String>, Fault> {
    let name = |solution: Solution| {
        let [term] = solution.into_terms(["x"]).unwrap();
        term.into_name()
    };
    let solutions = read(format, reply.as_bytes(), &Budget::default())?;
    Ok(solutions.into_iter().map(name).collect())
}

#[test]
fn both_formats_give_the_terms_to_the_byte() {
    let expected = [
        "http://x/a b",
        "_:nodeID://b1",
        r#"" a<\r\n "@en-gb"#,
        r#"" ""#,
        r#"""^^<http://x/t?a&b>"#,
    ];
    assert_eq!(names(Format::Json, JSON).unwrap(), expected);
    assert_eq!(names(Format::Xml, XML).unwrap(), expected);
}

#[test]
fn a_reply_that_is_cut_anywhere_or_runs_on_is_refused() {
    for (format, whole) in [(Format::Json, JSON), (Format::Xml, XML)] {
        for length in 0..whole.len() {
            assert!(
                names(format, &whole[..length]).is_err(),
                "{}",
                &whole[..length]
            );
        }
        assert!(names(format, &format!("{whole}\nAn error has occurred")).is_err());
    }
}

#[test]
fn a_reply_without_results_is_not_an_empty_one() {
    assert!(names(Format::Json, r#"{"head": {}, "boolean": true}"#).is_err());
    assert!(names(Format::Json, r#"{"results": {}}"#).is_err());
    assert!(names(Format::Xml, "<sparql><boolean>true</boolean></sparql>").is_err());
    assert!(
        names(Format::Xml, "<sparql><results/></sparql>")
            .unwrap()
            .is_empty()
    );
}
