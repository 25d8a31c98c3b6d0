package service;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ApplicationContext;

@SpringBootApplication
public class Application {
    public static void main(String[] arguments) {
        ApplicationContext context = SpringApplication.run(Application.class, arguments);
        System.out.println("port: " + context.getEnvironment().getProperty("local.server.port"));
    }
}
