package dev.larchdb.sample.web;

import static dev.larchdb.sample.web.Problems.notFound;

import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.sample.catalogue.Album;
import dev.larchdb.sample.catalogue.Albums;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLConnection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.StreamUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Streams album covers in and out, without ever holding one in memory. */
@RestController
@RequestMapping("/api/albums/{id}/cover")
class CoverController {
    private static final long MAX_BYTES = 50_000_000;

    private final Albums albums;

    CoverController(Albums albums) {
        this.albums = albums;
    }

    /** The cover changes at once when the upload is whole, and not at all if it breaks off. */
    @PutMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void upload(@PathVariable long id, @RequestHeader(HttpHeaders.CONTENT_LENGTH) long length, InputStream body)
            throws IOException {
        BinaryLargeObject cover = coverOf(id);
        if (length > MAX_BYTES) {
            throw new ResponseStatusException(HttpStatus.CONTENT_TOO_LARGE, "A cover may have at most 50 MB.");
        }
        InputStream image = new BufferedInputStream(body);
        imageType(image);
        cover.copyFrom(image);
    }

    /** One snapshot gives the length and the bytes, so they agree even while the cover is being replaced. */
    @GetMapping
    @Transactional(readOnly = true)
    void download(@PathVariable long id, @RequestHeader HttpHeaders request, HttpServletResponse response)
            throws IOException {
        BinaryLargeObject cover = coverOf(id);
        if (!cover.exists()) {
            throw notFound("cover for album", id);
        }
        long length = cover.length();
        HttpRange range = range(request);
        long first = range == null ? 0 : range.getRangeStart(length);
        long last = range == null ? length - 1 : range.getRangeEnd(length);
        if (first > last) {
            response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes */" + length);
            throw new ResponseStatusException(
                    HttpStatus.REQUESTED_RANGE_NOT_SATISFIABLE, "The cover has only " + length + " bytes.");
        }
        if (range != null) {
            response.setStatus(HttpStatus.PARTIAL_CONTENT.value());
            response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes " + first + "-" + last + "/" + length);
        }
        response.setHeader(HttpHeaders.ACCEPT_RANGES, "bytes");
        response.setContentLengthLong(last - first + 1);
        try (InputStream start = new BufferedInputStream(cover.inputStream(), 64);
                InputStream part = cover.inputStream(first)) {
            response.setContentType(imageType(start));
            StreamUtils.copyRange(part, response.getOutputStream(), 0, last - first);
        }
    }

    private BinaryLargeObject coverOf(long id) {
        return albums.findById(id).map(Album::cover).orElseThrow(() -> notFound("album", id));
    }

    /** Returns the one range that was asked for. HTTP lets a server answer any other request with the whole. */
    private static @Nullable HttpRange range(HttpHeaders request) {
        try {
            List<HttpRange> ranges = request.getRange();
            return ranges.size() == 1 && !request.containsHeader(HttpHeaders.IF_RANGE) ? ranges.get(0) : null;
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }

    /** Looks at the first bytes without using them up. */
    private static String imageType(InputStream image) throws IOException {
        String type = URLConnection.guessContentTypeFromStream(image);
        if (type == null || !List.of("image/png", "image/jpeg", "image/gif").contains(type)) {
            throw new ResponseStatusException(HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Send a PNG, JPEG or GIF image.");
        }
        return type;
    }
}
