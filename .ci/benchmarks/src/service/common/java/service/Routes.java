package service;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Routes {
    record NewTrack(String name, String composer, int millis) {}

    record NewAlbum(String title, List<NewTrack> tracks) {}

    record TrackView(long id, String name, String composer, int millis, String album) {
        static TrackView of(Track track) {
            return new TrackView(track.id, track.name, track.composer, track.millis, track.album.title);
        }
    }

    private final Albums albums;
    private final Tracks tracks;

    Routes(Albums albums, Tracks tracks) {
        this.albums = albums;
        this.tracks = tracks;
    }

    @PostMapping("/albums")
    @Transactional
    public int add(@RequestBody List<NewAlbum> given) {
        List<Track> added = new ArrayList<>();
        for (NewAlbum each : given) {
            Album album = new Album();
            album.title = each.title();
            albums.save(album);
            for (NewTrack values : each.tracks()) {
                Track track = new Track();
                track.name = values.name();
                track.composer = values.composer();
                track.millis = values.millis();
                track.album = album;
                added.add(track);
            }
        }
        return tracks.saveAll(added).size();
    }

    @GetMapping("/tracks/{id}")
    public TrackView track(@PathVariable long id) {
        return TrackView.of(tracks.findById(id).orElseThrow());
    }

    @GetMapping("/tracks")
    public List<TrackView> byComposer(@RequestParam String composer) {
        return views(tracks.findByComposer(composer));
    }

    @GetMapping("/albums/{id}/tracks")
    @Transactional(readOnly = true)
    public List<TrackView> ofAlbum(@PathVariable long id) {
        return views(albums.findById(id).orElseThrow().tracks);
    }

    @PutMapping("/tracks/{id}/millis")
    @Transactional
    public TrackView change(@PathVariable long id, @RequestBody int millis) {
        Track track = tracks.findById(id).orElseThrow();
        track.millis = millis;
        return TrackView.of(tracks.save(track));
    }

    private static List<TrackView> views(Collection<Track> found) {
        return found.stream()
                .map(TrackView::of)
                .sorted(Comparator.comparingLong(TrackView::id))
                .toList();
    }
}
