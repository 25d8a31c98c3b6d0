package dev.larchdb.autoconfigure.school;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.http.HttpMethod;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MockMvcTester.MockMvcRequestBuilder;
import org.springframework.web.context.WebApplicationContext;

/** Its context is cached beside that of {@link WebTest}, on the same directory. */
@SpringBootTest(
        properties =
                "spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration")
class DataRestTest {
    @Autowired
    Students students;

    @Autowired
    Lectures lectures;

    private MockMvcTester mvc;
    private String botany;
    private String zoology;
    private String student;

    @BeforeEach
    void fill(@Autowired WebApplicationContext context) {
        clear();
        mvc = MockMvcTester.from(context);
        botany = create("/lectures", "{'title': 'Botany', 'handouts': [{'text': 'Conifers'}]}");
        zoology = create("/lectures", "{'title': 'Zoology'}");
        student = create("/students", "{'email': 'a@example.org', 'attends': ['" + botany + "']}");
    }

    @AfterEach
    void clear() {
        students.deleteAll();
        lectures.deleteAll();
    }

    @Test
    void ownedLinksNestAndOthersAreResourcesFromBothSides() {
        assertJson(
                botany, "{handouts: [{text: 'Conifers'}], _links: {attendedBy: {href: '" + botany + "/attendedBy'}}}");
        assertJson(botany + "/attendedBy", "{_embedded: {students: [{email: 'a@example.org'}]}}");
        assertJson(student + "/attends", "{_embedded: {lectures: [{title: 'Botany'}]}}");
    }

    @Test
    void aToManyAssociationIsAddedToReplacedAndTakenFrom() {
        link(HttpMethod.POST, student + "/attends", zoology);
        assertJson(student + "/attends", "{_embedded: {lectures: [{title: 'Botany'}, {title: 'Zoology'}]}}");

        link(HttpMethod.PUT, student + "/attends", zoology);
        assertJson(botany + "/attendedBy", "{_embedded: {students: []}}");

        String id = student.substring(student.lastIndexOf('/'));
        assertThat(mvc.delete().uri(zoology + "/attendedBy" + id)).hasStatus(204);
        assertJson(student + "/attends", "{_embedded: {lectures: []}}");
    }

    @Test
    void aToOneAssociationIsSetAndCleared() {
        link(HttpMethod.PUT, student + "/favourite", zoology);
        assertJson(student + "/favourite", "{title: 'Zoology'}");

        assertThat(mvc.delete().uri(student + "/favourite")).hasStatus(204);
        assertThat(mvc.get().uri(student + "/favourite")).hasStatus(404);
    }

    @Test
    void aRefIsAnId() {
        long mentor = students.findAll().get(0).id;

        String mentee = create("/students", "{'email': 'b@example.org', 'mentor': " + mentor + "}");

        assertJson(mentee, "{mentor: " + mentor + "}");
        assertThat(mvc.get().uri(mentee + "/mentor")).hasStatus(404);

        assertThat(send(HttpMethod.PUT, mentee, "{'email': 'b@example.org'}")).hasStatus2xxSuccessful();
        assertJson(mentee, "{mentor: null}");
    }

    @Test
    void theVersionIsTheEtag() {
        assertThat(mvc.get().uri(student)).hasHeader("ETag", "\"0\"");
        assertThat(mvc.get().uri(student).header("If-None-Match", "\"0\"")).hasStatus(304);

        assertThat(send(HttpMethod.PATCH, student, "{'email': 'b@example.org'}").header("If-Match", "\"0\""))
                .hasStatus2xxSuccessful()
                .hasHeader("ETag", "\"1\"");
        assertThat(send(HttpMethod.PUT, student, "{'email': 'c@example.org'}").header("If-Match", "\"0\""))
                .hasStatus(412);
        assertJson(student, "{email: 'b@example.org'}");
    }

    @Test
    void putKeepsAssociationsAndReplacesWhatIsOwned() {
        assertThat(send(
                        HttpMethod.PUT,
                        botany,
                        "{'title': 'Plants', 'handouts': [{'text': 'Ferns'}, {'text': 'Moss'}]}"))
                .hasStatus2xxSuccessful();

        assertJson(botany, "{title: 'Plants', handouts: [{text: 'Ferns'}, {text: 'Moss'}]}");
        assertJson("/students/search/findByAttendsTitle?title=Plants", "{_embedded: {students: [{}]}}");
    }

    @Test
    void aRecordIsReplacedAndPatched() {
        String room = create("/rooms", "{'name': 'Attic', 'seats': 10}");

        assertThat(send(HttpMethod.PUT, room, "{'name': 'Loft', 'seats': 12}")).hasStatus2xxSuccessful();
        assertJson(room, "{name: 'Loft', seats: 12}");
        assertThat(send(HttpMethod.PATCH, room, "{'seats': 14}")).hasStatus2xxSuccessful();
        assertJson(room, "{name: 'Loft', seats: 14}");
        assertThat(mvc.delete().uri(room)).hasStatus2xxSuccessful();
    }

    @Test
    void aDuplicateIsAConflict() {
        assertThat(send(HttpMethod.POST, "/students", "{'email': 'a@example.org'}"))
                .hasStatus(409);
    }

    private String create(String uri, String json) {
        var result = send(HttpMethod.POST, uri, json).exchange();
        assertThat(result).hasStatus(201);
        return result.getResponse().getHeader("Location");
    }

    private MockMvcRequestBuilder send(HttpMethod method, String uri, String json) {
        return mvc.method(method).uri(uri).contentType("application/json").content(json.replace('\'', '"'));
    }

    private void link(HttpMethod method, String uri, String target) {
        assertThat(mvc.method(method).uri(uri).contentType("text/uri-list").content(target))
                .hasStatus(204);
    }

    private void assertJson(String uri, String json) {
        assertThat(mvc.get().uri(uri)).hasStatusOk().bodyJson().isLenientlyEqualTo(json);
    }
}
