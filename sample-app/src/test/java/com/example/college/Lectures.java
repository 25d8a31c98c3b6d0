package com.example.college;

import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Query;
import java.util.List;

interface Lectures extends LarchRepository<Lecture, Long> {
    @Query("select l from Lecture l where size(l.attendedBy) < l.seats order by l.title")
    List<Lecture> withFreeSeats();
}
