//! `cornerlot download`, against the stand-in for Overture and GHS-POP on loopback.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};

use serde_json::Value;

const TOOL: &str = "../shared/tools/open_data.py";
/// Nothing listens on this port, so Overpass and the census fail at once.
const NOBODY: &str = "http://127.0.0.1:9";

struct StandIn {
    server: Child,
    variables: Vec<(String, String)>,
}

impl StandIn {
    fn serve(folder: &Path, flags: &[&str]) -> Self {
        let mut command = Command::new("python3");
        command
            .args([TOOL, "serve"])
            .arg(folder)
            .arg("0")
            .args(flags);
        let mut server = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(server.stdout.take().unwrap())
            .lines()
            .map_while(Result::ok);
        let pair = |text: &str| {
            text.split_once('=')
                .map(|(name, value)| (name.to_owned(), value.to_owned()))
        };
        let variables = lines.next().unwrap().split(' ').filter_map(pair).collect();
        // It logs each request, and would stall on a full pipe.
        std::thread::spawn(move || lines.count());
        Self { server, variables }
    }

    fn download(&self, home: &Path, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cornerlot"));
        command
            .envs(self.variables.clone())
            .env("CORNERLOT_HOME", home)
            .env("NO_PROXY", "127.0.0.1");
        command
            .env("CORNERLOT_OVERPASS_URL", NOBODY)
            .env("CORNERLOT_CENSUS_URL", NOBODY);
        command
            .arg("download")
            .args(words.split(' '))
            .arg("--save")
            .arg(home.join("town.cornerlot"));
        command
    }

    fn stop(mut self) {
        self.server.kill().unwrap();
        self.server.wait().unwrap();
    }
}

fn size_of_all(path: &Path) -> u64 {
    match path.read_dir() {
        Ok(entries) => entries
            .map(|entry| size_of_all(&entry.unwrap().path()))
            .sum(),
        Err(_) => path.metadata().unwrap().len(),
    }
}

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).replace(',', "")
}

#[test]
#[ignore = "needs ../shared, osmium and the stand-in's Python packages"]
fn a_town_comes_whole_and_the_same_through_faults_and_with_no_index() {
    let folder = tempfile::tempdir().unwrap();
    let mut make = Command::new("python3");
    make.args([TOOL, "make", "sample_maps/helsinki.osm.pbf"])
        .arg(folder.path());
    assert!(make.output().unwrap().status.success());
    let expected: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("expected.json")).unwrap())
            .unwrap();
    let whole = format!(
        "{} places and {} people",
        expected["places"], expected["people"]
    );

    let mut studies = Vec::new();
    for flags in [&[][..], &["--fail", "0.3"], &["--no-index"]] {
        let home = tempfile::tempdir().unwrap();
        let server = StandIn::serve(folder.path(), flags);
        let output = server
            .download(home.path(), "--town Helsinki")
            .output()
            .unwrap();
        server.stop();
        // Every piece that comes is kept.
        let moved = size_of_all(&home.path().join("cache/overture"));
        assert!(
            said(&output).contains(&whole),
            "{flags:?}: {}",
            said(&output)
        );
        assert!(
            4 * moved < size_of_all(&folder.path().join("bucket")),
            "{flags:?}: {moved}"
        );
        studies.push(std::fs::read(home.path().join("town.cornerlot")).unwrap());
    }
    assert!(studies.iter().all(|study| *study == studies[0]));

    let home = tempfile::tempdir().unwrap();
    let server = StandIn::serve(folder.path(), &[]);
    let run = |command: &mut Command| said(&command.output().unwrap());
    run(&mut server.download(home.path(), "--town Helsinki"));
    let again = run(server
        .download(home.path(), "--town Helsinki")
        .arg("--offline"));
    let without_people = run(server
        .download(home.path(), "--town Helsinki")
        .env("CORNERLOT_GHSL_URL", NOBODY));
    let at_sea = run(&mut server.download(home.path(), "--bbox 0,0,0.1,0.1"));
    let too_large = run(&mut server.download(home.path(), "--bbox 0,0,5,5"));
    server.stop();
    assert!(again.contains(&whole), "{again}");
    assert!(
        without_people.contains("The people are missing")
            && without_people.contains("left as it is")
    );
    assert!(at_sea.contains("no roads") && too_large.contains("may cover 30000"));
    assert_eq!(
        std::fs::read(home.path().join("town.cornerlot")).unwrap(),
        studies[0]
    );
}
