//! Each step through a tree, held against what the lists of children say.

use sql_lsp_syntax::{
    Direction, NodeOrToken, SyntaxElement, SyntaxNode, SyntaxToken, TextRange, TextSize, dump_tree,
    parse,
};

const TEXTS: [&str; 4] = [
    "",
    " -- only a comment",
    "SELECT a + b * (c - 1) AS é, f(x) FROM t /* c */ JOIN u USING (k); COMMIT;",
    ") SELECT a b c, FROM (SELECT 1 ? ? ?; garbage; SELECT 'x",
];

/// The root of each text, and each of its nodes taken for a root.
fn roots() -> impl Iterator<Item = SyntaxNode> {
    let nodes = TEXTS
        .iter()
        .flat_map(|text| parse(text).syntax().descendants());
    nodes.map(|node| node.as_root())
}

/// Itself first.
fn all_below(element: SyntaxElement) -> Vec<SyntaxElement> {
    let children = element.as_node().map(SyntaxNode::children_with_tokens);
    let below = children.into_iter().flatten().flat_map(all_below);
    std::iter::once(element).chain(below).collect()
}

#[test]
fn parents_and_siblings_agree_with_children() {
    for root in roots() {
        assert_eq!(root.parent(), None);
        assert_eq!(root.next_sibling().or(root.prev_sibling()), None);
        assert_eq!(
            root.text_range(),
            TextRange::up_to(TextSize::of(root.text()))
        );
        for node in root.descendants() {
            let children: Vec<SyntaxElement> = node.children_with_tokens().collect();
            let text: String = children.iter().map(SyntaxElement::text).collect();
            assert_eq!(text, &root.text()[node.text_range()]);
            assert_eq!(node.first_child(), node.children().next());
            assert_eq!(node.last_child(), node.children().last());
            for (index, child) in children.iter().enumerate() {
                assert_eq!(child.parent().as_ref(), Some(&node));
                let siblings = |direction| child.clone().siblings(direction);
                assert!(siblings(Direction::Next).eq(children[index..].iter().cloned()));
                assert!(siblings(Direction::Prev).eq(children[..=index].iter().rev().cloned()));
            }
        }
    }
}

#[test]
fn walks_stay_below_the_root() {
    for root in roots() {
        let all = all_below(root.clone().into());
        assert!(root.descendants_with_tokens().eq(all.iter().cloned()));
        let tokens: Vec<_> = all
            .into_iter()
            .filter_map(NodeOrToken::into_token)
            .collect();
        let forwards = std::iter::successors(root.first_token(), SyntaxToken::next_token);
        let backwards = std::iter::successors(root.last_token(), SyntaxToken::prev_token);
        assert!(forwards.eq(tokens.iter().cloned()));
        assert!(backwards.eq(tokens.into_iter().rev()));
    }
}

#[test]
fn a_place_leads_to_the_innermost_element_and_to_the_left_of_two() {
    for root in roots() {
        let end = u32::from(root.text_range().end());
        for start in 0..=end {
            let touches = |token: &SyntaxToken| token.text_range().contains_inclusive(start.into());
            assert!(
                root.token_at_offset(start.into())
                    .eq(root.tokens().filter(touches))
            );
            for length in 0..=(end - start).min(12) {
                let range = TextRange::at(start.into(), length.into());
                let inner = |element: &SyntaxElement| {
                    let mut children = element.as_node()?.children_with_tokens();
                    children.find(|child| child.text_range().contains_range(range))
                };
                let innermost = std::iter::successors(Some(root.clone().into()), inner).last();
                assert_eq!(Some(root.covering_element(range)), innermost, "{range:?}");
            }
        }
    }
}

#[test]
fn a_copy_has_the_same_shape() {
    for root in roots() {
        let copy = root.to_tree();
        assert_eq!(dump_tree(&copy.root()), dump_tree(&root));
        assert_eq!(copy.root().to_tree(), copy);
    }
}
