//! Pictures from the window, with tiles from a server on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::Mutex;

use super::*;

/// The window online, with the path of each request that its one server has had. Every tile is green.
fn with_tiles(demo: Demo) -> (Window, Arc<Mutex<Vec<String>>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let home = Arc::new(tempfile::tempdir().unwrap());
    let mut outside = Environment::apart(home.path());
    outside.services.overpass.offline = false;
    outside.services.overpass.url = format!("http://{}", listener.local_addr().unwrap());
    outside.tile_url = Some(outside.services.overpass.url.clone());
    let requests = Arc::<Mutex<Vec<String>>>::default();
    let noted = requests.clone();
    let tile = crate::export::encode_png([256; 2], &[0, 255, 0, 255].repeat(256 * 256)).unwrap();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines: Vec<String> = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            noted.lock().unwrap().extend(lines.into_iter().take(1));
            let head = format!(
                "HTTP/1.1 200 OK\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
                tile.len()
            );
            _ = stream.write_all(&[head.as_bytes(), &tile].concat());
        }
    });
    (
        Window::among(
            Harness::builder().with_size([1400.0, 860.0]),
            demo,
            outside,
            home,
        ),
        requests,
    )
}

/// Presses C, and waits for the clipboard.
fn copied(window: &mut Window) -> egui::ColorImage {
    let image = |window: &Window| {
        window
            .harness
            .output()
            .platform_output
            .commands
            .iter()
            .find_map(|command| match command {
                egui::OutputCommand::CopyImage(image) => Some(image.clone()),
                _ => None,
            })
    };
    window.harness.key_press(Key::C);
    // A step is 50 ms on the window's clock, which must not outrun the server.
    window.step_until(|window| {
        std::thread::sleep(Duration::from_millis(50));
        image(window).is_some()
    });
    image(window).unwrap()
}

/// The share of the pixels that show a tile. Tiles are dimmed, so this goes by hue: no marker's green
/// has as much red as blue.
fn green_share(image: &egui::ColorImage) -> f64 {
    let tiled = image.pixels.iter().filter(|pixel| {
        pixel.g() > pixel.r().saturating_add(35) && pixel.r().abs_diff(pixel.b()) < 6
    });
    tiled.count() as f64 / image.pixels.len() as f64
}

#[test]
fn one_key_copies_a_slide_with_its_tiles_and_a_second_copy_asks_for_none() {
    let (mut window, requests) = with_tiles(Demo::Helsinki);
    let image = copied(&mut window);
    assert!(
        image.size == [1920, 1080] && green_share(&image) > 0.45,
        "{}",
        green_share(&image)
    );
    let asked = requests.lock().unwrap().clone();
    // The map's own 25 at most, and the preview's.
    assert!(
        asked.len() <= 25 + 63
            && asked
                .iter()
                .collect::<std::collections::BTreeSet<_>>()
                .len()
                == asked.len(),
        "{asked:?}"
    );

    window.click("Picture…");
    for name in ["4K", "Cancel"] {
        window.click(name);
    }
    assert_eq!(copied(&mut window).size, [3840, 2160]);
    assert_eq!(requests.lock().unwrap().len(), asked.len());
}

#[test]
fn the_stand_in_is_never_drawn_over_tiles() {
    let (mut window, requests) = with_tiles(Demo::SanDiego);
    assert_eq!(green_share(&copied(&mut window)), 0.0);
    assert!(requests.lock().unwrap().is_empty());
}

#[test]
fn an_own_tile_server_gives_its_credit_to_a_saved_picture() {
    let (mut window, _) = with_tiles(Demo::Helsinki);
    let preferences = &mut window.harness.state_mut().preferences;
    preferences.tiles = crate::app::preferences::TileSource::Own;
    preferences.tile_url = "http://127.0.0.1:9".to_owned();
    preferences.tile_credit = "Our own tiles".to_owned();
    preferences.picture.format = crate::export::Format::Svg;
    window.press(Key::S);
    let path = window.home.path().join("cornerlot-1.svg");
    window.step_until(|_| path.exists());
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.contains("Our own tiles") && svg.contains("<image"));
}
