spring:
  application:
    name: music-store
  data:
    web:
      pageable:
        max-page-size: 200
        serialization-mode: via-dto
  jackson:
    deserialization:
      accept-float-as-int: false
larch:
  console:
    enabled: true
