package com.example.college;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@SpringBootTest(properties = "larch.storage=memory")
@AutoConfigureMockMvc
class CollegeTest {
    @Autowired
    MockMvcTester http;

    @Test
    void onlyOneOfFourGetsTheLastSeat() {
        List<Integer> statuses = IntStream.range(0, 4)
                .parallel()
                .mapToObj(n -> http.post().uri("/lectures/2/students?email={n}@example.org", n))
                .map(request -> request.exchange().getResponse().getStatus())
                .toList();

        assertThat(statuses).containsExactlyInAnyOrder(200, 409, 409, 409);
        assertThat(http.get().uri("/lectures")).bodyJson().isLenientlyEqualTo("[{\"title\": \"Botany\"}]");
    }
}
