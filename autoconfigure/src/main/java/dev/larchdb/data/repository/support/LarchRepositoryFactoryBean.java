package dev.larchdb.data.repository.support;

import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;
import org.springframework.util.Assert;

/** Makes a bean of one repository interface. */
public class LarchRepositoryFactoryBean<R extends Repository<T, ID>, T, ID>
        extends RepositoryFactoryBeanSupport<R, T, ID> {
    private final EventTransactions events = new EventTransactions();
    private @Nullable LarchTemplate template;
    private @Nullable BeanFactory beanFactory;

    public LarchRepositoryFactoryBean(Class<? extends R> repositoryInterface) {
        super(repositoryInterface);
    }

    public void setLarchTemplate(LarchTemplate template) {
        this.template = template;
        setMappingContext(template.getMappingContext());
    }

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        super.setBeanFactory(beanFactory);
        this.beanFactory = beanFactory;
    }

    @Override
    public void setApplicationEventPublisher(ApplicationEventPublisher publisher) {
        super.setApplicationEventPublisher(events.watching(publisher));
    }

    @Override
    protected final RepositoryFactorySupport createRepositoryFactory() {
        Assert.state(template != null, "A Larch repository needs a LarchTemplate. Call setLarchTemplate.");
        RepositoryFactorySupport factory = createRepositoryFactory(template);
        factory.addRepositoryProxyPostProcessor(
                new RepositoryTransactions(Templates.sessionsOf(template).access(), events, beanFactory));
        return factory;
    }

    /** Creates the factory. Override this to use a subclass of it. */
    protected LarchRepositoryFactory createRepositoryFactory(LarchTemplate template) {
        return new LarchRepositoryFactory(template);
    }
}
