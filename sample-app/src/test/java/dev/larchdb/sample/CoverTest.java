package dev.larchdb.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.http.HttpHeaders.CONTENT_RANGE;
import static org.springframework.http.MediaType.APPLICATION_PROBLEM_JSON;
import static org.springframework.http.MediaType.IMAGE_PNG;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

@SpringBootTest(properties = "larch.storage=memory")
@AutoConfigureMockMvc
class CoverTest {
    private static final String COVER = "/api/albums/1/cover";

    private final byte[] image = new byte[300_000];

    @Autowired
    MockMvcTester api;

    @BeforeEach
    void upload() {
        new Random(1).nextBytes(image);
        System.arraycopy(HexFormat.of().parseHex("89504e470d0a1a0a"), 0, image, 0, 8);
        assertThat(api.put().uri(COVER).content(image)).hasStatus(204);
    }

    @Test
    void aCoverComesBackWholeAndStaysOutOfItsAlbumsJson() {
        assertThat(api.get().uri(COVER))
                .hasStatusOk()
                .hasContentType(IMAGE_PNG)
                .hasHeader("Accept-Ranges", "bytes")
                .hasHeader("Content-Length", "300000")
                .body()
                .isEqualTo(image);
        assertThat(api.get().uri("/api/albums/1")).hasStatusOk().bodyJson().doesNotHavePath("$.cover");
    }

    @ParameterizedTest
    @CsvSource({
        "0-0, 0, 0",
        "1000-70000, 1000, 70000",
        "299990-, 299990, 299999",
        "-5, 299995, 299999",
        "7-999999, 7, 299999"
    })
    void aRangeGivesJustItsBytes(String range, int first, int last) {
        assertThat(get("bytes=" + range))
                .hasStatus(206)
                .hasContentType(IMAGE_PNG)
                .hasHeader(CONTENT_RANGE, "bytes " + first + "-" + last + "/300000")
                .body()
                .isEqualTo(Arrays.copyOfRange(image, first, last + 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bytes=0-1,5-6", "bytes=9-2", "lines=1-2"})
    void anyOtherRangeGivesTheWhole(String range) {
        assertThat(get(range)).hasStatusOk().body().isEqualTo(image);
    }

    @Test
    void aRangePastTheEndIsRefusedWithTheLength() {
        assertThat(get("bytes=300000-"))
                .hasStatus(416)
                .hasContentType(APPLICATION_PROBLEM_JSON)
                .hasHeader(CONTENT_RANGE, "bytes */300000");
    }

    @Test
    void aRefusedUploadKeepsTheCover() {
        assertThat(api.put().uri(COVER).content("<html>".getBytes(StandardCharsets.UTF_8)))
                .hasStatus(415);
        assertThat(api.put().uri(COVER).header("Content-Length", 50_000_001).content(image))
                .hasStatus(413);
        assertThat(api.put().uri("/api/albums/999/cover").content(image)).hasStatus(404);

        assertThat(api.get().uri(COVER)).body().isEqualTo(image);
        assertThat(api.get().uri("/api/albums/2/cover")).hasStatus(404);
    }

    private MvcTestResult get(String range) {
        return api.get().uri(COVER).header("Range", range).exchange();
    }
}
