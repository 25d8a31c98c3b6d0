package dev.larchdb.data.jackson;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import tools.jackson.databind.json.JsonMapper;

/** Links whose accessors, or whose Jackson annotations, are not the plain ones. */
class LinkAccessorsTest {
    @Entity
    @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id")
    static class User {
        @Id
        public Long id;

        public String passwordHash = "secret";
    }

    @Entity
    static class Post {
        @Id
        public Long id;

        @Link
        private User author;

        @Link
        private User editor;

        @Link
        private Ref<User> reviewer;

        @Link
        private Set<User> readers = new LinkedHashSet<>();

        @Link
        private List<User> fans = new ArrayList<>();

        @Link
        private User aReferee;

        @Link
        @JsonProperty("boss")
        private User manager;

        public Optional<User> getAuthor() {
            return Optional.ofNullable(author);
        }

        @JsonInclude(JsonInclude.Include.NON_ABSENT)
        public Optional<User> getEditor() {
            return Optional.ofNullable(editor);
        }

        public void setEditor(Optional<User> editor) {
            this.editor = editor.orElse(null);
        }

        public User getReviewer() {
            return reviewer == null ? null : reviewer.get();
        }

        public void setReviewer(User reviewer) {
            this.reviewer = reviewer == null ? null : Ref.of(reviewer);
        }

        public List<User> getReaders() {
            return List.copyOf(readers);
        }

        public void setReaders(List<User> readers) {
            this.readers = new LinkedHashSet<>(readers);
        }

        public User[] getFans() {
            return fans.toArray(User[]::new);
        }

        public void setFans(User... fans) {
            this.fans = new ArrayList<>(List.of(fans));
        }

        @JsonProperty("referee")
        public User getAReferee() {
            return aReferee;
        }

        @JsonProperty("referee")
        public void setAReferee(User referee) {
            aReferee = referee;
        }

        @JsonProperty("boss")
        public User responsible() {
            return manager;
        }
    }

    @Entity
    static class Views {
        @Id
        public Long id;

        @Link
        private List<User> streamed, iterated, keyed, optional, named, counted;

        @Link(owned = true)
        private Ref<User> owned;

        public Stream<User> getStreamed() {
            return streamed.stream();
        }

        public Iterator<? extends User> getIterated() {
            return iterated.iterator();
        }

        public Map<String, User> getKeyed() {
            return keyed.stream().collect(Collectors.toMap(user -> "u" + user.id, user -> user));
        }

        public Optional<Collection<User>> getOptional() {
            return Optional.of(optional);
        }

        public List<String> getNamed() {
            return named.stream().map(user -> "u" + user.id).toList();
        }

        public int getCounted() {
            return counted.size();
        }

        public Optional<Ref<User>> getOwned() {
            return Optional.of(owned);
        }
    }

    @Entity
    static class Dept {
        @Id
        public Long id;

        @JsonManagedReference
        @Inverse("dept")
        public List<Emp> staff = new ArrayList<>();

        @JsonManagedReference("alumni")
        @Inverse("former")
        public Set<Ref<Emp>> alumni = new HashSet<>();

        @JsonManagedReference("desks")
        @Link(owned = true)
        public List<Desk> desks = new ArrayList<>();

        @JsonBackReference("visits")
        @Inverse("visits")
        public Set<Emp> visitors = new HashSet<>();
    }

    @Entity
    static class Emp {
        @Id
        public Long id;

        @JsonBackReference
        @Link
        public Dept dept;

        @JsonBackReference("alumni")
        @Link
        public Dept former;

        @JsonManagedReference("visits")
        @Link
        public Set<Dept> visits = new HashSet<>();
    }

    @Entity
    static class Desk {
        @Id
        public Long id;

        @JsonBackReference("desks")
        @Inverse("desks")
        public Ref<Dept> dept;
    }

    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    private final LarchTemplate template = new LarchTemplate(database);
    private final JsonMapper mapper =
            JsonMapper.builder().addModule(new LarchJacksonModule(template)).build();
    private User user;

    @BeforeEach
    void fill() {
        user = template.save(new User());
    }

    @Test
    void aLinkIsAnIdWhateverTypeItsAccessorsHave() {
        Post post = new Post();
        post.author = post.editor = post.aReferee = post.manager = user;
        post.reviewer = Ref.of(user);
        post.readers.add(user);
        post.fans.add(user);
        String json = "{'id':1,'author':1,'editor':1,'reviewer':1,'readers':[1],'fans':[1],'referee':1,'boss':1}";

        assertJson(template.save(post), json);
        assertJson(template.save(read(json, Post.class)), json);
    }

    @Test
    void anEmptyOptionalIsNoLink() {
        String json = "{'id':null,'author':null,'reviewer':null,'readers':[],'fans':[],'referee':null,'boss':null}";

        assertJson(new Post(), json);
        assertJson(read("{'editor':null}", Post.class), json);
    }

    @Test
    void anyContainerOfTargetsHoldsIdsAndOtherViewsAreTheClasssOwn() {
        Views views = new Views();
        views.streamed = views.iterated = views.keyed = views.optional = views.named = views.counted = List.of(user);
        views.owned = Ref.of(user);

        assertJson(
                views,
                "{'id':null,'streamed':[1],'iterated':[1],'keyed':{'u1':1},'optional':[1],'named':['u1'],'counted':1,"
                        + "'owned':{'id':1,'passwordHash':'secret'}}");
    }

    @Test
    void aManagedReferenceIsReadFromIdsAndItsTargetsPointBack() {
        template.save(new Emp());

        Dept dept = read("{'staff':[1],'alumni':[1],'desks':[{}]}", Dept.class);
        assertThat(dept.staff.get(0).dept).isSameAs(dept);
        template.save(dept);

        assertJson(
                template.findById(Dept.class, 1L).orElseThrow(),
                "{'id':1,'staff':[1],'alumni':[1],'desks':[{'id':1}]}");
        assertThat(template.findById(Emp.class, 1L).orElseThrow().former.id).isEqualTo(1);
        assertThat(template.findById(Desk.class, 1L).orElseThrow().dept.id()).isEqualTo(1L);
    }

    @Test
    void aBackReferenceIsReadButNotWrittenAndMayBeACollection() {
        template.save(new Dept());

        Emp emp = template.save(read("{'dept':1,'visits':[1]}", Emp.class));

        assertJson(emp, "{'id':1,'visits':[1]}");
        Dept dept = template.findById(Dept.class, 1L).orElseThrow();
        assertThat(dept.staff).hasSize(1);
        assertThat(dept.visitors).hasSize(1);
    }

    private <T> T read(String json, Class<T> type) {
        return mapper.readValue(json.replace('\'', '"'), type);
    }

    private void assertJson(Object entity, String json) {
        assertThat(mapper.readTree(mapper.writeValueAsString(entity)))
                .isEqualTo(mapper.readTree(json.replace('\'', '"')));
    }
}
