package dev.larchdb.data.auditing;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.data.auditing.config.AnnotationAuditingConfiguration;
import org.springframework.data.auditing.config.AuditingConfiguration;

final class AuditingRegistrar implements ImportBeanDefinitionRegistrar {
    private final BeanFactory beans;

    AuditingRegistrar(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        AuditingConfiguration settings = new AnnotationAuditingConfiguration(metadata, EnableLarchAuditing.class);
        RootBeanDefinition callback =
                new RootBeanDefinition(AuditingCallback.class, () -> new AuditingCallback(settings, beans));
        callback.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        registry.registerBeanDefinition("larchAuditingCallback", callback);
    }
}
