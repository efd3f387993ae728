use super::*;

type Target = fn(&[u8]) -> bool;

#[test]
fn each_target_takes_its_seed_and_refuses_nonsense() {
    let seeds: [(Target, &str); 13] = [
        (|bytes| program("irobo", bytes), "maps/wander.irobo"),
        (|bytes| program("gd", bytes), "maps/sofa.gd"),
        (|bytes| program("rsl", bytes), "maps/rs/lift.rsl"),
        (|bytes| program("fs", bytes), "maps/forth/gap.fs"),
        (|bytes| program("bdi", bytes), "maps/bdi/scout.bdi"),
        (map, "maps/sala.map"),
        (goal, "fuzz/seeds/conditions.goal"),
        (stage, "maps/exercises/sofa/sala.world"),
        (cspm, "fuzz/seeds/buffer.csp"),
        (ebnf, "src/language/robo/small-grammar.ebnf"),
        (archive, "fuzz/seeds/moodle.class"),
        (html, "fuzz/seeds/online-text.html"),
        (docx, "fuzz/seeds/word/document.xml"),
    ];
    for (target, seed) in seeds {
        let bytes = std::fs::read(format!("{}/{seed}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert!(target(&bytes), "{seed}");
        assert!(!target(b"PK\x03\x04 } ) nonsense"), "{seed}");
    }
}
