<entity-mappings xmlns="https://jakarta.ee/xml/ns/persistence/orm" version="3.2">
  <entity class="dev.larchdb.jpa.boot.clinic.Clinic$Pet"/>
</entity-mappings>
