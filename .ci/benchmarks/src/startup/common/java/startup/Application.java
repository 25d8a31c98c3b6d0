package startup;

import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

@SpringBootApplication
public class Application {
    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context = SpringApplication.run(Application.class, arguments)) {
            Tracks tracks = context.getBean(Tracks.class);
            List<Track> found = tracks.findByName("first light");
            if (found.isEmpty()) {
                Album album = new Album();
                album.title = "dawn";
                Track track = new Track();
                track.name = "first light";
                track.album = context.getBean(Albums.class).save(album);
                tracks.save(track);
                found = tracks.findByName("first light");
            }
            System.out.println("answer: " + found.size() + " " + found.get(0).album.title);
        }
    }
}
