//! The basemap: only the tiles on screen, from a disk cache, dimmed so that the heat reads.

use walkers::sources::Attribution;
use walkers::{HeaderValue, HttpOptions, HttpTiles, Tile, TileId, Tiles as _};

use super::tile_watch::{TileCounts, TileWatch};
use crate::app::Environment;
use crate::app::preferences::TileSource;
use crate::download::USER_AGENT;
use crate::draw::{Camera, Palette};
use crate::engine::network::{Flat, WORLD_WIDTH};
use crate::study::{OSM_COPYRIGHT_URL, OSM_CREDIT};

/// Seconds without any tile after which the connection counts as down.
const PATIENCE: f64 = 3.0;
const NO_TILES: &str = "No map tiles: the map is drawn from the loaded file";

#[derive(Clone, PartialEq)]
struct Server {
    template: String,
    credit: &'static str,
    max_zoom: u8,
}

impl TileSource {
    fn server(self, replacement: Option<&String>) -> Option<Server> {
        let (template, credit, max_zoom) = match self {
            Self::OpenStreetMap => ("https://tile.openstreetmap.org", OSM_CREDIT, 19),
            Self::OpenTopoMap => (
                "https://tile.opentopomap.org",
                "© OpenStreetMap contributors, SRTM, OpenTopoMap (CC BY-SA)",
                17,
            ),
            Self::None => return None,
        };
        let template = replacement.map_or(template, String::as_str);
        // An address with no placeholders is a server's root, with the usual layout below it.
        let template = if template.contains("{z}") {
            template.to_owned()
        } else {
            format!("{}/{{z}}/{{x}}/{{y}}.png", template.trim_end_matches('/'))
        };
        Some(Server {
            template,
            credit,
            max_zoom,
        })
    }
}

impl walkers::sources::TileSource for Server {
    fn tile_url(&self, TileId { x, y, zoom }: TileId) -> String {
        self.template
            .replace("{z}", &zoom.to_string())
            .replace("{x}", &x.to_string())
            .replace("{y}", &y.to_string())
    }

    fn attribution(&self) -> Attribution {
        Attribution {
            text: self.credit,
            url: OSM_COPYRIGHT_URL,
            logo_light: None,
            logo_dark: None,
        }
    }

    fn max_zoom(&self) -> u8 {
        self.max_zoom
    }
}

#[derive(Default)]
pub struct Tiles {
    /// The server, and its downloads.
    active: Option<(Server, HttpTiles)>,
    watch: TileWatch,
    /// Since when no tile has been on screen.
    blank_since: Option<f64>,
    /// Why a map that could have tiles has none.
    pub notice: Option<&'static str>,
}

impl Tiles {
    /// Returns the tiles' credit, if any are showing.
    pub fn draw(
        &mut self,
        painter: &egui::Painter,
        camera: &Camera,
        palette: &Palette,
        source: TileSource,
        outside: &Environment,
    ) -> Option<&'static str> {
        let ctx = painter.ctx();
        let now = painter.ctx().time();
        self.notice = None;
        let server = source.server(outside.tile_url.as_ref())?;
        if !camera.space.is_globe() {
            return None;
        }
        if outside.overpass.offline {
            self.notice = Some("Offline: the map is drawn from the loaded file");
            return None;
        }
        if self
            .active
            .take_if(|(active, _)| *active != server)
            .is_some()
        {
            // One server's failures say nothing about another's.
            self.watch = TileWatch::default();
        }
        if let Some(left) = self.watch.pause(now) {
            // A little late, so that the pause is over when the frame comes.
            ctx.request_repaint_after_secs(left as f32 + 0.05);
            self.notice = Some(NO_TILES);
            return None;
        }
        let (_, tiles) = self.active.get_or_insert_with(|| {
            let options = HttpOptions {
                cache: Some(outside.folders.cache.join("tiles")),
                user_agent: Some(HeaderValue::from_static(USER_AGENT)),
                ..HttpOptions::default()
            };
            (
                server.clone(),
                HttpTiles::with_options(server.clone(), options, ctx.clone()),
            )
        });

        let counts = paint_tiles(painter, camera, palette, tiles, server.max_zoom);
        let shown = counts.shown;
        if let Some(left) = self.watch.time_left(counts, now) {
            ctx.request_repaint_after_secs(left as f32 + 0.05);
            // Ending the downloads waits for their thread.
            self.active
                .take_if(|_| left == 0.0)
                .map(|ended| std::thread::spawn(|| drop(ended)));
        }
        self.blank_since = (shown == 0).then(|| self.blank_since.unwrap_or(now));
        match self.blank_since {
            Some(since) if now - since >= PATIENCE => self.notice = Some(NO_TILES),
            Some(since) => ctx.request_repaint_after_secs((since + PATIENCE - now) as f32 + 0.05),
            None => {}
        }
        (shown > 0).then_some(server.credit)
    }
}

/// Paints the tiles in view that have come, and asks for the others.
fn paint_tiles(
    painter: &egui::Painter,
    camera: &Camera,
    palette: &Palette,
    tiles: &mut HttpTiles,
    max_zoom: u8,
) -> TileCounts {
    // The level at which a tile of 256 pixels is nearest to 256 points wide.
    let zoom = (camera.scale * WORLD_WIDTH / 256.0)
        .log2()
        .round()
        .clamp(0.0, 24.0) as u8;
    let count = 1_i64 << zoom;
    let visible = camera.visible();
    let side = WORLD_WIDTH / count as f64;
    let index = |offset: f64| ((offset + WORLD_WIDTH / 2.0) / side).floor() as i64;
    let corner = |x: i64, y: i64| {
        egui::Pos2::from(camera.project(Flat {
            x: x as f64 * side - WORLD_WIDTH / 2.0,
            y: WORLD_WIDTH / 2.0 - y as f64 * side,
        }))
    };
    let tint = if palette.is_dark {
        egui::Color32::from_rgba_unmultiplied(62, 68, 84, 215)
    } else {
        egui::Color32::from_white_alpha(120)
    };
    let mut shown = 0;
    let mut missing = 0;
    for y in index(-visible.max.y).max(0)..=index(-visible.min.y).min(count - 1) {
        // Columns wrap round the world and have no bounds of their own, hence the cap.
        for x in (index(visible.min.x)..=index(visible.max.x)).take(64) {
            let Some(piece) = tiles.at(TileId {
                x: x.rem_euclid(count) as u32,
                y: y as u32,
                zoom,
            }) else {
                missing += 1;
                continue;
            };
            // Part of a coarser tile is standing in. Past the server's last level, that is all there is.
            missing += usize::from(piece.uv.width() < 1.0 && zoom <= max_zoom);
            let Tile::Raster(texture) = &piece.tile;
            painter.image(
                texture.id(),
                egui::Rect::from_min_max(corner(x, y), corner(x + 1, y + 1)),
                piece.uv,
                tint,
            );
            shown += 1;
        }
    }
    TileCounts {
        shown,
        missing,
        in_progress: tiles.stats().in_progress,
    }
}
