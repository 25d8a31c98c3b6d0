package dev.larchdb.autoconfigure.school;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;
import org.springframework.data.domain.Pageable;
import org.springframework.data.web.PagedModel;
import org.springframework.http.MediaType;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;

@SpringBootTest
@Transactional
@Import(WebTest.Controller.class)
class WebTest {
    @RestController
    static class Controller {
        private final Students students;

        Controller(Students students) {
            this.students = students;
        }

        @GetMapping("/students")
        PagedModel<Student> page(Pageable pageable) {
            return new PagedModel<>(students.findAll(pageable));
        }

        @PostMapping("/students")
        Student add(@RequestBody Student student) {
            return students.save(student);
        }

        @GetMapping("/lectures/{id}")
        Lecture lecture(@PathVariable("id") Lecture lecture) {
            return lecture;
        }
    }

    @Autowired
    Students students;

    private MockMvcTester mvc;
    private Lecture botany;

    @BeforeEach
    void fill(@Autowired WebApplicationContext context, @Autowired Lectures lectures) {
        mvc = MockMvcTester.from(context);
        botany = Lecture.of("Botany");
        botany.handouts.add(new Handout(null, "Conifers"));
        lectures.save(botany);
    }

    @Test
    void aControllerAcceptsAndReturnsLinkedEntities() {
        assertThat(post("{\"email\": \"a@example.org\", \"attends\": [%d]}".formatted(botany.id)))
                .hasStatusOk()
                .bodyJson()
                .isLenientlyEqualTo("{email: 'a@example.org', attends: [%d]}".formatted(botany.id));

        assertThat(mvc.get().uri("/lectures/{id}", botany.id))
                .bodyJson()
                .isLenientlyEqualTo("{title: 'Botany', attendedBy: [%d], handouts: [{text: 'Conifers'}]}"
                        .formatted(students.findAll().get(0).id));
    }

    @Test
    void aLinkToNothingIsABadRequest() {
        assertThat(post("{\"email\": \"a@example.org\", \"attends\": [-1]}")).hasStatus(400);
        assertThat(students.count()).isZero();
    }

    @Test
    void pagingAndSortingComeFromTheRequest() {
        students.saveAll(List.of(Student.of("b", botany), Student.of("a", botany), Student.of("c", botany)));

        assertThat(mvc.get().uri("/students?page=1&size=2&sort=email,desc"))
                .bodyJson()
                .isLenientlyEqualTo("{content: [{email: 'a'}], page: {number: 1, totalElements: 3, totalPages: 2}}");
    }

    private MvcTestResult post(String json) {
        return mvc.post()
                .uri("/students")
                .contentType(MediaType.APPLICATION_JSON)
                .content(json)
                .exchange();
    }
}
