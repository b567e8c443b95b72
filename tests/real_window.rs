//! The real window under Xvfb, clicked with xdotool, with tiles from a server on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

const TILE: [u8; 3] = [0, 255, 0];
const PIN: [u8; 3] = [0x25, 0x63, 0xEB];

/// Killed when dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn until<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        match attempt() {
            Some(found) => return found,
            None => assert!(
                started.elapsed() < Duration::from_secs(90),
                "gave up waiting for {what}"
            ),
        }
        std::thread::sleep(Duration::from_millis(200));
    }
}

/// Serves one green tile for every address. Returns its template and the requests that it has had.
fn serve_tiles() -> (String, Arc<Mutex<Vec<String>>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let requests = Arc::<Mutex<Vec<String>>>::default();
    let mut tile = Vec::new();
    let mut encoder = png::Encoder::new(&mut tile, 256, 256);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&TILE.repeat(256 * 256))
        .unwrap();
    let served = (
        format!(
            "http://{}/{{z}}/{{x}}/{{y}}.png",
            listener.local_addr().unwrap()
        ),
        requests.clone(),
    );
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            requests.lock().unwrap().push(
                BufReader::new(&stream)
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty())
                    .collect(),
            );
            let head = format!(
                "HTTP/1.1 200 OK\r\nContent-Length: {}\r\nCache-Control: max-age=3600\r\nConnection: close\r\n\r\n",
                tile.len()
            );
            _ = stream.write_all(&[head.as_bytes(), &tile].concat());
        }
    });
    served
}

struct Desktop {
    display: String,
    _server: Running,
}

impl Desktop {
    fn start() -> Self {
        let mut server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-screen",
                "0",
                "1400x860x24",
                "-nolisten",
                "tcp",
            ])
            // Or it restarts whenever its last client leaves, and drops any that is just connecting.
            .arg("-noreset")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let number = BufReader::new(server.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Self {
            display: format!(":{number}"),
            _server: Running(server),
        }
    }

    fn xdotool(&self, words: &str) -> Option<String> {
        let output = Command::new("xdotool")
            .args(words.split(' '))
            .env("DISPLAY", &self.display)
            .output()
            .unwrap();
        output
            .status
            .success()
            .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn command(&self, home: &Path, tiles: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cornerlot"));
        command
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .env("CORNERLOT_HOME", home)
            .env("CORNERLOT_TILE_URL", tiles);
        command.env("CORNERLOT_OVERPASS_URL", tiles);
        command
    }

    fn launch(&self, home: &Path, tiles: &str) -> Running {
        let mut app = Running(self.command(home, tiles).spawn().unwrap());
        until("the window", || {
            assert_eq!(
                app.0.try_wait().unwrap(),
                None,
                "the program ended with no window"
            );
            self.xdotool("search --onlyvisible --name Helsinki windowfocus --sync")
        });
        app
    }

    /// Accepts any dialog, and saves a picture with the program's own key.
    /// Returns the middle of the pin in it, and its share of tile.
    fn look(&self, home: &Path) -> Option<([usize; 2], f64)> {
        let path = home.join("cornerlot-1.png");
        let file = until("a screenshot", || {
            std::fs::read(&path).ok().or_else(|| {
                self.xdotool(
                    "search --onlyvisible --name Cornerlot windowfocus --sync key Return key s sleep 8",
                )
                .and(None)
            })
        });
        std::fs::remove_file(path).unwrap();
        let mut reader = png::Decoder::new(std::io::Cursor::new(file))
            .read_info()
            .unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut pixels).unwrap().width as usize;
        let pin: Vec<usize> = pixels
            .chunks(4)
            .enumerate()
            .filter(|(_, pixel)| pixel[..3] == PIN)
            .map(|(index, _)| index)
            .collect();
        let green = pixels
            .chunks(4)
            .filter(|pixel| pixel[1] > 230 && pixel[0] < 170)
            .count();
        pin.get(pin.len() / 3).map(|&index| {
            (
                [index % width, index / width],
                green as f64 * 4.0 / pixels.len() as f64,
            )
        })
    }
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics driver"]
fn a_click_moves_the_pin_over_tiles_and_the_work_survives_a_kill() {
    let desktop = Desktop::start();
    let home = tempfile::tempdir().unwrap();
    let (tiles, requests) = serve_tiles();
    let app = desktop.launch(home.path(), &tiles);
    let (before, _) = until("tiles under the pin", || {
        desktop.look(home.path()).filter(|(_, tile)| *tile > 0.45)
    });
    let asked = requests.lock().unwrap().clone();
    assert!(
        asked.len() <= 88
            && asked
                .iter()
                .all(|request| request.contains("user-agent: Cornerlot/")),
        "{asked:?}"
    );
    assert!(home.path().join("cache/tiles").is_dir());

    // The positive switch of the list's first category.
    desktop
        .xdotool("mousemove 216 237 sleep 0.5 click 1")
        .unwrap();
    let (after, _) = until("the pin to move", || {
        desktop.look(home.path()).filter(|(pin, _)| *pin != before)
    });
    let is_copy = |entry: std::fs::DirEntry| {
        entry
            .path()
            .extension()
            .is_some_and(|extension| extension == "cornerlot")
    };
    until("an autosave", || {
        home.path()
            .join("autosave")
            .read_dir()
            .ok()?
            .flatten()
            .any(is_copy)
            .then_some(())
    });
    drop(app);

    let _app = desktop.launch(home.path(), &tiles);
    until("the recovered pin", || {
        desktop.look(home.path()).filter(|(pin, _)| *pin == after)
    });
}

#[test]
#[ignore = "needs Xvfb"]
fn with_a_library_missing_it_says_what_to_install() {
    let desktop = Desktop::start();
    for library in ["libxkbcommon-x11.so", "libXcursor.so"] {
        let home = tempfile::tempdir().unwrap();
        // The loader finds these first, and cannot load them.
        for version in ["", ".0", ".1"] {
            std::fs::write(home.path().join(format!("{library}{version}")), "").unwrap();
        }
        let output = desktop
            .command(home.path(), "http://127.0.0.1:9")
            .arg("--offline")
            .env("LD_LIBRARY_PATH", home.path())
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            message.contains("apt install libxkbcommon-x11-0") && !message.contains("panicked"),
            "{message}"
        );
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn with_no_graphics_driver_it_says_what_to_install() {
    let desktop = Desktop::start();
    let home = tempfile::tempdir().unwrap();
    let mut command = desktop.command(home.path(), "http://127.0.0.1:9");
    let output = command
        .arg("--offline")
        .env("WGPU_BACKEND", "vulkan")
        .env("VK_ICD_FILENAMES", home.path().join("none.json"))
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("apt install mesa-vulkan-drivers"),
        "{output:?}"
    );
}

#[test]
#[ignore = "needs the X11 libraries"]
fn a_display_that_does_not_answer_is_named() {
    let home = tempfile::tempdir().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_cornerlot"))
        .arg("--offline")
        .env("DISPLAY", "unix:4071")
        .env_remove("WAYLAND_DISPLAY")
        .env("CORNERLOT_HOME", home.path())
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .starts_with("The display unix:4071 does not answer, so here")
            && String::from_utf8_lossy(&output.stdout).contains("OpenStreetMap"),
        "{output:?}"
    );
}
