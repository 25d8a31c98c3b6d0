package dev.larchdb.sample.web;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** The store has no page of its own, so its root leads to the console. */
@Controller
class Home {
    @GetMapping("/")
    String console() {
        return "redirect:/larch";
    }
}
