from django.urls import path

from lifecycle.web.views import source_links, sources

urlpatterns = [
    path("sources/", sources.source_list, name="sources"),
    path("sources/new/", sources.new_source, name="source-new"),
    path("sources/<int:pk>/", sources.source_page, name="source"),
    path("sources/<int:pk>/edit/", sources.edit_source, name="source-edit"),
    path("sources/<int:pk>/delete/", sources.delete_source, name="source-delete"),
    path("sources/<int:pk>/test/", sources.test_source, name="source-test"),
    path("sources/<int:pk>/trust/", sources.trust_server, name="source-trust"),
    path("sources/<int:pk>/certificate/", sources.certificate, name="source-certificate"),
    path("sources/<int:pk>/token/", sources.new_token, name="source-token"),
    path("sources/<int:pk>/map/", source_links.map_axes, name="source-map"),
    path("sources/<int:pk>/links/<int:link_pk>/remove/", source_links.remove_link, name="source-unmap"),
]
