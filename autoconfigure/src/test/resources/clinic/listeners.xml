<entity-mappings xmlns="https://jakarta.ee/xml/ns/persistence/orm" version="3.2">
  <persistence-unit-metadata>
    <persistence-unit-defaults>
      <entity-listeners>
        <entity-listener class="dev.larchdb.jpa.boot.clinic.Clinic$Arrivals"/>
      </entity-listeners>
    </persistence-unit-defaults>
  </persistence-unit-metadata>
</entity-mappings>
