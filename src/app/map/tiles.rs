//! The basemap: only the tiles on screen, from a disk cache, dimmed so that the heat reads.

use walkers::sources::Attribution;
use walkers::{HeaderValue, HttpOptions, HttpTiles, Tile, TileId, Tiles as _};

use crate::app::Surroundings;
use crate::app::preferences::TileSource;
use crate::download::USER_AGENT;
use crate::network::{Flat, WORLD_WIDTH};
use crate::scene::{Camera, Palette};
use crate::study::{OSM_COPYRIGHT_URL, OSM_CREDIT};

/// Seconds without any tile after which the connection counts as down.
const PATIENCE: f64 = 3.0;
/// walkers never asks again for a tile that failed, so while some are missing it is started anew this often.
const RETRY: f64 = 30.0;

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
    /// The server, its downloads, and when they were started.
    active: Option<(Server, HttpTiles, f64)>,
    /// Since when tiles on screen have been missing, and since when all of them have.
    gaps_since: Option<f64>,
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
        outside: &Surroundings,
    ) -> Option<&'static str> {
        let ctx = painter.ctx();
        let now = painter.ctx().time();
        self.notice = None;
        let server = source
            .server(outside.tile_url.as_ref())
            .filter(|_| camera.space.is_globe())?;
        if outside.overpass.offline {
            self.notice = Some("Offline: the map is drawn from the loaded file");
            return None;
        }
        let has_failed = self.gaps_since.is_some_and(|since| now - since > RETRY);
        self.active.take_if(|(active, tiles, started)| {
            *active != server
                || (has_failed && now - *started > RETRY && tiles.stats().in_progress == 0)
        });
        let (_, tiles, _) = self.active.get_or_insert_with(|| {
            let options = HttpOptions {
                cache: Some(outside.folders.cache.join("tiles")),
                user_agent: Some(HeaderValue::from_static(USER_AGENT)),
                ..HttpOptions::default()
            };
            (
                server.clone(),
                HttpTiles::with_options(server.clone(), options, ctx.clone()),
                now,
            )
        });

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
            for x in (index(visible.min.x)..=index(visible.max.x)).take(64) {
                let Some(piece) = tiles.at(TileId {
                    x: x.rem_euclid(count) as u32,
                    y: y as u32,
                    zoom,
                }) else {
                    missing += 1;
                    continue;
                };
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
        self.gaps_since = (missing > 0).then(|| self.gaps_since.unwrap_or(now));
        self.blank_since = (shown == 0).then(|| self.blank_since.unwrap_or(now));
        match self.blank_since {
            Some(since) if now - since >= PATIENCE => {
                self.notice = Some("No map tiles: the map is drawn from the loaded file")
            }
            Some(since) => ctx.request_repaint_after_secs((since + PATIENCE - now) as f32 + 0.05),
            None => {}
        }
        (shown > 0).then_some(server.credit)
    }
}
