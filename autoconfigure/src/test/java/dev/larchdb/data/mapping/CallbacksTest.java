package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.callback.AfterDeleteCallback;
import dev.larchdb.data.mapping.callback.AfterLoadCallback;
import dev.larchdb.data.mapping.callback.AfterSaveCallback;
import dev.larchdb.data.mapping.callback.BeforeConvertCallback;
import dev.larchdb.data.mapping.callback.BeforeDeleteCallback;
import dev.larchdb.data.mapping.callback.BeforeSaveCallback;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.data.annotation.Id;

class CallbacksTest extends WithTemplate {
    @Entity
    record Page(@Id Long id, String text) {}

    @Entity
    record Book(@Id Long id, @Link(owned = true) Page cover) {}

    static class Recorder
            implements BeforeConvertCallback<Page>,
                    BeforeSaveCallback<Page>,
                    AfterSaveCallback<Page>,
                    AfterLoadCallback<Page>,
                    BeforeDeleteCallback<Page>,
                    AfterDeleteCallback<Page> {
        final List<String> calls = new ArrayList<>();

        @Override
        public Page onBeforeConvert(Page page) {
            return new Page(note("convert", page).id(), page.text().strip());
        }

        @Override
        public Page onBeforeSave(Page page) {
            return note("save", page);
        }

        @Override
        public Page onAfterSave(Page page) {
            return note("saved", page);
        }

        @Override
        public Page onAfterLoad(Page page) {
            return note("loaded", page);
        }

        @Override
        public Page onBeforeDelete(Page page) {
            return note("delete", page);
        }

        @Override
        public Page onAfterDelete(Page page) {
            return note("deleted", page);
        }

        private Page note(String event, Page page) {
            if (page.text().equals("fail when " + event)) {
                throw new IllegalStateException(event);
            }
            calls.add(event + " " + page.id());
            return page;
        }
    }

    private final Recorder recorder = new Recorder();

    @BeforeEach
    void declareCallbackBeans() {
        GenericApplicationContext context = new GenericApplicationContext();
        context.registerBean(Recorder.class, () -> recorder);
        context.refresh();
        template.setApplicationContext(context);
    }

    @Test
    void callbacksRunInOrderForOwnedEntitiesToo() {
        Book book = template.save(new Book(null, new Page(null, " a ")));
        assertThat(reload(book).cover()).isEqualTo(book.cover()).isEqualTo(new Page(1L, "a"));
        template.deleteById(Page.class, 1);

        assertThat(recorder.calls)
                .containsExactly("convert null", "save 1", "saved 1", "loaded 1", "loaded 1", "delete 1", "deleted 1");
    }

    @Test
    void aCallbackThatThrowsUndoesTheWrite() {
        template.save(new Page(null, "fail when deleted"));

        assertThatThrownBy(() -> template.save(new Page(null, "fail when saved")))
                .hasMessage("saved");
        assertThatThrownBy(() -> template.deleteAll(Page.class)).hasMessage("deleted");
        assertThat(template.count(Page.class)).isEqualTo(1);
    }
}
