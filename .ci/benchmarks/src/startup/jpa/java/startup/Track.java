package startup;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(indexes = @Index(columnList = "name"))
class Track {
    @Id
    @GeneratedValue
    Long id;

    String name;

    @ManyToOne
    Album album;
}
