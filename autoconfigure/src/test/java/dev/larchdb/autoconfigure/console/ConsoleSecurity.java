package dev.larchdb.autoconfigure.console;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** An application's rules for the console, with one user who may use it and one who may not. */
@EnableWebSecurity
class ConsoleSecurity {

    static final String PASSWORD = "only-for-tests";

    @Bean
    SecurityFilterChain console(HttpSecurity http) {
        RequestMatcher console = PathPatternRequestMatcher.pathPattern("/larch/**");
        return http.authorizeHttpRequests(requests -> requests.requestMatchers(console)
                        .hasRole("OPERATOR")
                        .anyRequest()
                        .permitAll())
                .formLogin(Customizer.withDefaults())
                .httpBasic(Customizer.withDefaults())
                .build();
    }

    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(
                User.withUsername("operator")
                        .password("{noop}" + PASSWORD)
                        .roles("OPERATOR")
                        .build(),
                User.withUsername("visitor")
                        .password("{noop}" + PASSWORD)
                        .roles("VISITOR")
                        .build());
    }
}
