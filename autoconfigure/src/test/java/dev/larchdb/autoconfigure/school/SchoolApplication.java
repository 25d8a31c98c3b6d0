package dev.larchdb.autoconfigure.school;

import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication(proxyBeanMethods = false)
public class SchoolApplication {}
