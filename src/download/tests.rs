//! Downloads against a server on loopback that also stalls, truncates and refuses.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::*;
use crate::base::progress::Progress;
use crate::engine::network::Extent;
use crate::import::tests::samples::gzip;
use crate::study::Study;

pub const REPLY: &str = r#"{"elements": [
    {"type": "way", "id": 1, "nodes": [1, 2, 3], "tags": {"highway": "primary", "name": "Test Road"},
     "geometry": [{"lat": 32.7, "lon": -117.1}, {"lat": 32.71, "lon": -117.1}, {"lat": 32.72, "lon": -117.1}]},
    {"type": "node", "id": 7, "lat": 32.7, "lon": -117.1, "tags": {"amenity": "fast_food", "brand:wikidata": "Q524757"}},
    {"type": "way", "id": 8, "center": {"lat": 32.72, "lon": -117.1}, "tags": {"amenity": "fast_food", "name": "McDonalds"}}]}"#;
const BOX: Extent = Extent([-117.11, 32.69, -117.09, 32.73]);

#[derive(Clone, Copy)]
pub enum Act {
    Answer(u16, &'static str),
    Truncate,
    Stall,
    /// A 504 that asks for a second's wait.
    RetryAfter,
    Gzip,
}

pub struct Server {
    pub overpass: Overpass,
    /// Each request as it was sent, and when it came.
    pub requests: Arc<Mutex<Vec<(String, Instant)>>>,
    _home: tempfile::TempDir,
}

pub fn serve(acts: &[Act]) -> Server {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let home = tempfile::tempdir().unwrap();
    let mut overpass = Overpass::new(&Folders::under(home.path()), false);
    overpass.url = format!("http://{}/", listener.local_addr().unwrap());
    overpass.wait_if_busy = Duration::from_millis(300);
    let server = Server {
        overpass,
        requests: Arc::default(),
        _home: home,
    };
    let acts = acts.to_vec();
    let requests = server.requests.clone();
    std::thread::spawn(move || {
        for (act, stream) in acts.into_iter().zip(listener.incoming()) {
            let mut stream = BufReader::new(stream.unwrap());
            let mut request = String::new();
            while !request.ends_with("\r\n\r\n") && stream.read_line(&mut request).unwrap() > 0 {}
            let length = request
                .lines()
                .find_map(|line| line.strip_prefix("content-length: "))
                .unwrap_or("0")
                .parse()
                .unwrap();
            stream
                .by_ref()
                .take(length)
                .read_to_string(&mut request)
                .unwrap();
            requests.lock().unwrap().push((request, Instant::now()));
            let whole = |body: &[u8]| (body.to_vec(), body.len());
            let (status, header, (body, promised)) = match act {
                Act::Answer(status, body) => (status, "", whole(body.as_bytes())),
                Act::Truncate | Act::Stall => (200, "", (REPLY[..100].into(), REPLY.len())),
                Act::RetryAfter => (504, "Retry-After: 1\r\n", whole(b"")),
                Act::Gzip => (
                    200,
                    "Content-Encoding: gzip\r\n",
                    whole(&gzip(REPLY.as_bytes())),
                ),
            };
            let head = format!(
                "HTTP/1.1 {status} X\r\n{header}Content-Length: {promised}\r\nConnection: close\r\n\r\n"
            );
            _ = stream
                .get_mut()
                .write_all(&[head.as_bytes(), &body].concat());
            if matches!(act, Act::Stall) {
                _ = stream.read(&mut [0]);
            }
        }
    });
    server
}

impl Server {
    /// This is their Overpass, and the others are offline.
    pub fn services(&self, folders: &Folders) -> Services {
        Services {
            source: MapSource::Osm,
            overpass: self.overpass.clone(),
            ..Services::new(folders, true)
        }
    }
}

fn area(overpass: &Overpass, extent: Extent, progress: &Progress) -> Result<Study, DownloadError> {
    overpass.study(&Region::of_box(extent), progress)
}

fn download(server: &Server) -> Result<Study, DownloadError> {
    area(&server.overpass, BOX, &Progress::default())
}

#[test]
fn a_reply_is_named_credited_and_kept() {
    let mut server = serve(&[Act::Answer(200, REPLY)]);
    let study = download(&server).unwrap();
    assert_eq!(
        (
            study.data.roads.ways.len(),
            study.data.places.len(),
            study.data.origin.credits.join(" · ").as_str()
        ),
        (1, 2, "© OpenStreetMap contributors")
    );
    assert_eq!(download(&server).unwrap(), study);
    server.overpass.offline = true;
    assert_eq!(download(&server).unwrap(), study);
    let requests = server.requests.lock().unwrap();
    assert!(requests.len() == 1 && requests[0].0.contains("user-agent: Cornerlot/"));
}

#[test]
fn a_busy_server_is_tried_after_ever_longer_waits() {
    let server = serve(&[
        Act::Answer(429, ""),
        Act::Answer(429, ""),
        Act::Answer(200, REPLY),
    ]);
    download(&server).unwrap();
    let requests = server.requests.lock().unwrap();
    assert!(requests[1].1 - requests[0].1 >= server.overpass.wait_if_busy);
    assert!(requests[2].1 - requests[1].1 >= 2 * server.overpass.wait_if_busy);
}

#[test]
fn each_failure_is_named_and_nothing_is_kept() {
    let remark = r#"{"elements": [], "remark": "runtime error: Query timed out"}"#;
    let cases = [
        (Act::Answer(403, ""), "refused the request (403)"),
        (Act::Answer(200, r#"{"elements": []}"#), "no roads"),
        (Act::Answer(200, remark), "runtime error: Query timed out"),
        (Act::Answer(200, "<html>sign in</html>"), "not map data"),
        (Act::Answer(200, &REPLY[..90]), "cut short"),
        (Act::Truncate, "stopped sending"),
        (Act::Stall, "stopped sending"),
    ];
    for (act, expected) in cases {
        let mut server = serve(&[act]);
        if matches!(act, Act::Stall) {
            server.overpass.patience = Duration::from_millis(300);
        }
        let message = download(&server).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
        assert!(!server.overpass.cache.exists());
    }
}

#[test]
fn a_stalled_download_can_be_cancelled() {
    let server = serve(&[Act::Stall]);
    let progress = Progress::default();
    std::thread::scope(|scope| {
        let download = scope.spawn(|| area(&server.overpass, BOX, &progress));
        while server.requests.lock().unwrap().is_empty() {
            std::thread::yield_now();
        }
        progress.cancel();
        assert!(matches!(
            download.join().unwrap(),
            Err(DownloadError::Cancelled(_))
        ));
    });
}

#[test]
fn limits_and_offline_hold() {
    let mut server = serve(&[Act::Answer(200, REPLY)]);
    assert!(matches!(
        area(
            &server.overpass,
            Extent([-118.0, 32.0, -116.0, 34.0]),
            &Progress::default()
        ),
        Err(DownloadError::AreaTooLarge { .. })
    ));
    server.overpass.offline = true;
    assert!(matches!(download(&server), Err(DownloadError::Offline)));
    assert!(server.requests.lock().unwrap().is_empty());
    server.overpass.offline = false;
    server.overpass.most_bytes = 200;
    assert!(matches!(download(&server), Err(DownloadError::TooLarge(_))));
}

#[test]
fn after_a_504_it_waits_as_long_as_it_is_told_and_takes_gzip() {
    let server = serve(&[Act::RetryAfter, Act::Gzip]);
    assert_eq!(download(&server).unwrap().data.places.len(), 2);
    let requests = server.requests.lock().unwrap();
    assert!(requests[1].1 - requests[0].1 >= Duration::from_secs(1));
    assert!(requests[0].0.contains("accept-encoding: gzip"));
}

const CENSUS: &str = "\u{FEFF}STATEFP,COUNTYFP,TRACTCE,BLKGRPCE,POPULATION,LATITUDE,LONGITUDE\n06,073,1,1,900,+32.71,-117.1\n06,059,1,1,50,+32.71,-117.1\n";

#[test]
fn the_states_in_view_are_told_by_their_outlines() {
    let around = |x: f64, y: f64| {
        Vec::from_iter(State::in_view(Extent([
            x - 0.03,
            y - 0.03,
            x + 0.03,
            y + 0.03,
        ])))
    };
    // Fort Kent, Maine, and Needles, California, across the river from Arizona.
    assert_eq!(
        [around(-68.589, 47.258), around(-114.614, 34.848)],
        [vec![State("23")], vec![State("04"), State("06")]]
    );
    assert_eq!(Vec::from_iter(State::in_view(BOX)), [State("06")]);
    assert_eq!(
        Vec::from_iter(State::in_view(Extent([-94.8, 38.9, -94.4, 39.2]))),
        [State("20"), State("29")]
    );
    assert!(State::in_view(Extent([24.9, 60.1, 25.0, 60.2])).is_empty());
}

#[test]
fn the_real_county_is_kept_with_its_people_or_says_why_it_has_none() {
    use crate::demo::{Demo, san_diego};
    for (act, people) in [
        (Act::Answer(200, CENSUS), Some(900.0)),
        (Act::Answer(200, "<html>"), None),
    ] {
        let server = serve(&[STRIP, STRIP, STRIP, Act::Answer(200, SHOPS), act]);
        let home = tempfile::tempdir().unwrap();
        let folders = Folders::under(home.path());
        let mut census = Census::new(&folders, false);
        census.url.clone_from(&server.overpass.url);
        san_diego::download_with_people(
            &Services {
                census: census.clone(),
                ..server.services(&folders)
            },
            &folders,
            san_diego::AsOf::Today,
            &Progress::default(),
        )
        .unwrap();
        assert!(
            server.requests.lock().unwrap()[4]
                .0
                .starts_with("GET /CenPop2020_Mean_BG06.txt")
        );

        let kept = Demo::SanDiego
            .kept_or_built_in(&folders, &Progress::default())
            .unwrap();
        assert_eq!(
            (
                kept.synthetic_label(),
                kept.data.homes.as_ref().map(|homes| homes.people().0)
            ),
            (None, people)
        );
        assert_eq!(
            kept.data
                .origin
                .notes
                .iter()
                .any(|note| note.message.contains("people are missing")),
            people.is_none()
        );
        census.offline = true;
        assert_eq!(
            census
                .homes(State("06"), None, &Progress::default())
                .is_ok(),
            people.is_some()
        );
    }
}

/// The reply for each strip of the county's main roads.
const STRIP: Act = Act::Answer(200, REPLY);
/// A shop on a side street, and the first reply's KFC again.
const SHOPS: &str = r#"{"elements": [{"type": "area", "id": 3600396482},
  {"type": "node", "id": 7, "lat": 32.7, "lon": -117.1, "tags": {"amenity": "fast_food", "brand:wikidata": "Q524757"}},
  {"type": "node", "id": 9, "lat": 32.71, "lon": -117.09, "tags": {"shop": "shoes", "brand": "Boots"}},
  {"type": "way", "id": 2, "nodes": [2, 4], "tags": {"highway": "residential"},
   "geometry": [{"lat": 32.71, "lon": -117.1}, {"lat": 32.71, "lon": -117.09}]}]}"#;

#[test]
fn the_countys_shops_go_on_from_where_they_stopped_and_change_no_threshold() {
    let server = serve(&[
        STRIP,
        STRIP,
        STRIP,
        Act::Answer(403, ""),
        Act::Answer(200, SHOPS),
    ]);
    let home = tempfile::tempdir().unwrap();
    let folders = Folders::under(home.path());
    let [stopped, whole] = [(); 2].map(|()| {
        crate::demo::san_diego::download_with_people(
            &server.services(&folders),
            &folders,
            crate::demo::san_diego::AsOf::Today,
            &Progress::default(),
        )
        .unwrap()
    });
    assert!(
        stopped
            .data
            .origin
            .notes
            .iter()
            .any(|note| note.message.contains("stopped at part 1 of 1"))
    );
    assert_eq!(
        [&stopped, &whole].map(|study| (study.data.places.len(), study.data.roads.ways.len())),
        [(2, 1), (3, 2)]
    );
    assert_eq!(server.requests.lock().unwrap().len(), 5);
    let [stopped, whole] = [stopped, whole].map(|study| crate::solver::tests::told(&study));
    assert_eq!(
        stopped.0.map.network.summary.length,
        whole.0.map.network.summary.length
    );
    assert_eq!(
        stopped.1.thresholds()[0].influence,
        whole.1.thresholds()[0].influence
    );
}

#[test]
fn a_download_that_stops_half_way_leaves_the_whole_county_that_was_kept() {
    use crate::demo::san_diego::{self, AsOf};
    let home = tempfile::tempdir().unwrap();
    let folders = Folders::under(home.path());
    for (shops, places) in [(Act::Answer(200, SHOPS), 3), (Act::Answer(403, ""), 2)] {
        let server = serve(&[STRIP, STRIP, STRIP, shops]);

        let study = san_diego::download_with_people(
            &server.services(&folders),
            &folders,
            AsOf::Today,
            &Progress::default(),
        );
        assert_eq!(study.unwrap().data.places.len(), places);
        assert_eq!(san_diego::kept(&folders).unwrap().data.places.len(), 3);
    }
}

#[test]
fn a_ferry_does_not_widen_the_map() {
    let ferry = r#"{"type": "way", "id": 2, "nodes": [3, 5], "tags": {"route": "ferry", "motorcar": "yes"}, "geometry": [{"lat": 32.72, "lon": -117.1}, {"lat": 33.4, "lon": -118.4}]},"#;
    let reply = REPLY.replacen('[', &format!("[{ferry}"), 1).leak();
    let study = download(&serve(&[Act::Answer(200, reply)])).unwrap();
    assert!(
        study.data.roads.points.len() == 3
            && study
                .data
                .roads
                .points
                .iter()
                .all(|&point| BOX.contains(point))
    );
}
