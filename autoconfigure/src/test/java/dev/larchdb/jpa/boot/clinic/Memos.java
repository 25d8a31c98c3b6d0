package dev.larchdb.jpa.boot.clinic;

import dev.larchdb.data.repository.LarchRepository;

public interface Memos extends LarchRepository<Clinic.Memo, String> {}
