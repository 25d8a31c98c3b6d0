package dev.larchdb.engine.internal.storage.file;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DiskFileTest {
    @Test
    void onWindowsFilesShareTheDefaultPoolWhileElsewhereTheCallerDoesTheWork() throws Exception {
        assertThat(DiskFile.executorFor('\\')).isNull();
        assertThat(DiskFile.executorFor('/').submit(Thread::currentThread).get())
                .isSameAs(Thread.currentThread());
    }
}
