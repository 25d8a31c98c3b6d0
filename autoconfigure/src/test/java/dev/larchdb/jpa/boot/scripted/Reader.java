package dev.larchdb.jpa.boot.scripted;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import java.math.BigDecimal;
import java.util.Set;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;

/** States only some of the rules that its script gives its table. */
@Entity
public class Reader {
    @Id
    long id;

    @Column(unique = true, nullable = false)
    String login;

    String email;
    String lastName;
    BigDecimal fees;

    @Column(precision = 8, scale = 2)
    BigDecimal deposit;

    @ManyToOne
    Reader sponsor;

    @ManyToOne
    @OnDelete(action = OnDeleteAction.CASCADE)
    Reader parent;

    @ManyToMany
    Set<Reader> friends;
}
